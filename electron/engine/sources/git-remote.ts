import type { Context } from '../storage/context';
import { refuseIfOffline } from '../system/environment';
import { type GitOptions, gitFailure, tryGit } from '../system/git';
import { CredentialTrial, type Refusal } from '../system/http/credential-trial';
import { mirrorPrefix, throughMirror } from '../system/http/mirror';
import type { Captured } from '../system/process';

type Setting = [key: string, value: string];

interface RemoteOptions extends Pick<GitOptions, 'cwd' | 'signal' | 'onStderr'> {
  /** A copy to work in gets the user's own line ends. One for the cache must be the same everywhere. */
  isUsersCopy?: boolean;
}

const sameEverywhere: Setting[] = [
  ['core.autocrlf', 'false'],
  ['core.eol', 'lf'],
];

/** Sends git through the mirror too, submodules included. The longest matching prefix wins, which exempts loopback. */
export function mirrorSettings(mirror: string): Setting[] {
  const schemes = ['https://', 'http://'];
  const loopback = schemes.flatMap((scheme) => ['127.', 'localhost', '[::1]'].map((host) => scheme + host));
  return [
    ...schemes.map((scheme): Setting => [`url.${mirrorPrefix(mirror)}.insteadOf`, scheme]),
    ...[...loopback, mirrorPrefix(mirror)].map((prefix): Setting => [`url.${prefix}.insteadOf`, prefix]),
  ];
}

/** git meets a 401 by asking for a login, which it is not allowed to do here. */
function refusalIn(stderr: string): Refusal | undefined {
  if (/could not read (Username|Password)|Authentication failed|returned error: 401/.test(stderr)) return 'token';
  return /returned error: 40[34]|repository '.*' not found/.test(stderr) ? 'token-or-source' : undefined;
}

const hostOf = (address: string) => /^https?:\/\/(?:[^/]*@)?([^/]+)/i.exec(address)?.[1]?.toLowerCase() ?? '';

/** Runs git for one repository's address, with the mirror and the user's tokens. A refused token is left out of the next try. */
export class GitRemote {
  private readonly trials = new Map<string, { target: string; trial: CredentialTrial }>();

  constructor(
    private readonly context: Context,
    readonly url: string,
    private readonly options: RemoteOptions,
  ) {
    const { tokens, settings } = context;
    refuseIfOffline(context.host.env, url);
    // Every host's, since a submodule may be on any.
    for (const host of tokens.hosts()) {
      const root = new URL(`${/^(127\.|localhost)/.test(host) ? 'http' : 'https'}://${host}/`);
      const target = throughMirror(root, context.mirror());
      if (target !== root.href && !settings.read().sendTokensToMirror) continue;
      const trial = new CredentialTrial(host, tokens.credentials(root, 'git'), (warning) => tokens.warn(warning));
      this.trials.set(host, { target, trial });
    }
  }

  async try(args: readonly string[]): Promise<Captured> {
    for (;;) {
      const result = await tryGit(this.context.host, args, { ...this.options, config: this.config() });
      const refusal = result.status === 0 ? undefined : refusalIn(result.stderr);
      if (refusal && this.trialOf(result)?.passOver(refusal)) continue;
      if (result.status === 0) for (const { trial } of this.trials.values()) trial.succeeded();
      return result;
    }
  }

  /** Gives git's output, or fails with its own words. */
  async run(args: readonly string[]): Promise<string> {
    const result = await this.try(args);
    if (result.status === 0) return result.stdout.toString();
    const tokenHint = refusalIn(result.stderr) && this.trialOf(result)?.hint;
    throw gitFailure(args, result, tokenHint ?? 'Check the address, and your access to it.');
  }

  private trialOf({ stderr }: Captured): CredentialTrial | undefined {
    const submodule = /clone of '(.+)' into submodule path/.exec(stderr)?.[1];
    return this.trials.get(hostOf(submodule ?? this.url))?.trial;
  }

  private config(): Setting[] {
    const mirror = this.context.mirror();
    const tokens = [...this.trials.values()].flatMap(({ target, trial: { current } }): Setting[] => {
      if (!current) return [];
      return [
        [`http.${target}.extraHeader`, `Authorization: ${current.authorization}`],
        // If the token were refused, git would blame the login in the user's own store, and erase it.
        [`credential.${target}.helper`, ''],
      ];
    });
    return [
      ['http.lowSpeedLimit', '1'],
      ['http.lowSpeedTime', '60'],
      ...(this.options.isUsersCopy ? [] : sameEverywhere),
      ...(mirror ? mirrorSettings(mirror) : []),
      ...tokens,
    ];
  }
}
