import type { StoredToken } from '../../../shared/contract/libraries';
import { type Failure, HaftError } from '../../../shared/errors';
import type { EventBus } from '../system/events';
import type { Host } from '../system/host';
import { basicAuthorization, type Credential } from '../system/http/authorization';
import { isLoopback } from '../system/http/mirror';
import { isJsonObject } from '../system/json';
import { withLock } from '../system/lock';
import type { Layout } from './layout';
import { defineRecord } from './records';
import { readOrSetAside } from './set-aside';

type Token = { token: string; from: string };
type Entry = { sealed: string } | { plain: string };

const record = defineRecord({ name: 'tokens', of: 'user', format: 1 });

const ownerOf = (host: string) => (host === 'api.github.com' ? 'github.com' : host.toLowerCase());

/** Tokens by host: those given for this run, then the environment's, then the stored ones. */
export class Tokens {
  private readonly lent = new Map<string, Token[]>();
  private readonly warned = new Set<string>();
  private readonly file: string;

  constructor(
    private readonly host: Host,
    private readonly layout: Layout,
    private readonly events: EventBus,
  ) {
    this.file = record.file({ layout });
  }

  /** Uses `token`, `user:token` or `?name=token` for a host until this process ends. */
  lend(host: string, token: string, from: string): void {
    const others = this.lent.get(ownerOf(host))?.filter((other) => other.token !== token) ?? [];
    this.lent.set(ownerOf(host), [{ token, from }, ...others]);
  }

  /** In the order to try them. Git's own protocol and GitHub's web host take only Basic. */
  *credentials(url: URL, protocol: 'http' | 'git' = 'http'): Generator<Credential> {
    const takesBearer = protocol === 'http' && url.host !== 'github.com';
    for (const { token, from } of this.tokensFor(url)) {
      if (token.startsWith('?')) {
        if (protocol === 'http') yield { query: token.slice(1), from };
      } else if (token.includes(':')) yield { authorization: basicAuthorization(token), from };
      else yield { authorization: takesBearer ? `Bearer ${token}` : basicAuthorization(`oauth2:${token}`), from };
    }
  }

  /** Passes on a warning about a token, once, however many requests meet the same. */
  warn(warning: Failure): void {
    if (!this.warned.has(warning.message)) this.events.emit('warning', warning);
    this.warned.add(warning.message);
  }

  hosts(): string[] {
    return [...new Set([...this.lent.keys(), ...this.list().map(({ host }) => host)])];
  }

  list(): StoredToken[] {
    const variables = [...this.fromEnvironment()].map(([host, { variable }]) => ({ host, keptIn: variable }));
    const stored = Object.entries(this.stored()).map(([host, entry]) => ({
      host,
      keptIn: 'sealed' in entry ? 'keychain' : 'file',
    }));
    return [...variables, ...stored];
  }

  /** An empty token removes the host's. */
  async store(typedHost: string, token: string): Promise<void> {
    const host = ownerOf(typedHost.trim().replace(/^https?:\/\/|\/.*$/g, ''));
    if (!/^[a-z\d][a-z\d.-]*(:\d+)?$/.test(host))
      throw new HaftError('bad-host', 'That is not a host name.', 'Use one such as github.com.');
    if (/[^!-~]/.test(token))
      throw new HaftError('bad-token', 'That token holds a space or an unusual sign.', 'Copy it again.');
    await withLock(`${this.file}.lock`, async () => {
      const { [host]: _, ...tokens } = this.stored();
      const vault = token ? this.host.vault : undefined;
      if (token) tokens[host] = vault ? { sealed: vault.seal(token) } : { plain: token };
      record.write({ layout: this.layout }, { tokens });
    });
    this.warned.clear();
  }

  /** One at a time, since opening a saved token may raise the keychain's prompt. */
  private *tokensFor(url: URL): Generator<Token> {
    const owner = ownerOf(url.host);
    yield* this.lent.get(owner) ?? [];
    if (url.protocol !== 'https:' && !isLoopback(url)) return;
    const variable = this.fromEnvironment().get(owner);
    if (variable) yield { token: variable.token, from: variable.variable };
    const saved = this.unsealed(owner);
    if (saved) yield { token: saved, from: 'Settings' };
  }

  private fromEnvironment(): Map<string, { token: string; variable: string }> {
    const { env } = this.host;
    const pairs = (env.HAFT_TOKENS ?? '').split(/[\s,]+/).map((pair) => /^([^=]+)=(.+)$/.exec(pair) ?? []);
    const found = [
      ['github.com', env.GH_TOKEN, 'GH_TOKEN'],
      ['github.com', env.GITHUB_TOKEN, 'GITHUB_TOKEN'],
      [env.GITLAB_HOST?.replace(/^https?:\/\/|\/+$/g, '') || 'gitlab.com', env.GITLAB_TOKEN, 'GITLAB_TOKEN'],
      ...pairs.map(([, host, token]) => [host, token, 'HAFT_TOKENS']),
    ];
    return new Map(
      found.flatMap(([host, token, variable = '']) =>
        host && token ? [[ownerOf(host), { token: token.trim(), variable }]] : [],
      ),
    );
  }

  private stored(): Record<string, Entry> {
    const tokens = readOrSetAside(this.file, this.events).tokens;
    return Object.fromEntries(
      Object.entries(isJsonObject(tokens) ? tokens : {}).filter(([, entry]) => isJsonObject(entry)),
    ) as Record<string, Entry>;
  }

  private unsealed(owner: string): string | undefined {
    const entry = new Map(Object.entries(this.stored())).get(owner);
    if (!entry || 'plain' in entry) return entry?.plain;
    try {
      return this.host.vault?.unseal(entry.sealed);
    } catch {
      // Sealed on another machine, or the keychain was refused. The request goes without it.
      return undefined;
    }
  }
}
