import { writeSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { cancelled, type Failure, HaftError } from '../../../../shared/errors';
import { formatBytes } from '../../../../shared/format';
import { limits } from '../../../../shared/limits';
import { maskSecrets, splitSecrets } from '../../../../shared/secrets';
import type { Environment } from '../environment';
import { refuseIfOffline } from '../environment';
import { withPath } from '../files';
import type { Progress } from '../tasks';
import { basicAuthorization, type Credential, withQuery } from './authorization';
import { CredentialTrial } from './credential-trial';
import { connectionFailure, HttpError, statusFailure, transient } from './failures';
import { redirectTarget, throughMirror } from './mirror';
import type { HttpResponse, HttpTransport } from './transport';

export interface HttpPolicy {
  transport: HttpTransport;
  mirror(): string | undefined;
  /** It may forbid every request. */
  env?: Environment;
  sendsTokensToMirror(): boolean;
  /** The user's tokens for this address's host, in the order to try them. */
  credentials(url: URL): Iterable<Credential>;
  warn(warning: Failure): void;
  trace(message: string): void;
  stallMilliseconds: number;
  /** The pause before each further try. */
  backoffMilliseconds: readonly number[];
}

export interface RequestOptions {
  headers?: Record<string, string>;
  /** Makes it a POST. */
  body?: string;
  /** A pin's own token. It is sent to the first host only. */
  authorization?: string;
  signal?: AbortSignal;
}

type Reader<Result> = (response: HttpResponse, address: string) => Promise<Result>;

const mostRedirects = 20;

function parseAddress(address: string, parse = () => new URL(address)): URL {
  try {
    const url = parse();
    if (url.protocol === 'http:' || url.protocol === 'https:') return url;
  } catch {
    // Reported below.
  }
  throw new HaftError('bad-address', `${maskSecrets(address)} is not an http or https address.`, 'Check its spelling.');
}

const tooLarge = (address: string, limit: number) =>
  new HaftError('too-large', `${address} sends more than the limit of ${formatBytes(limit)}.`, 'Check the address.');

/** HTTP with the mirror, redirects, credentials, stall detection and retries. */
export class HttpClient {
  constructor(private readonly policy: HttpPolicy) {}

  /** This client for work under `env`, which may forbid requests. */
  under(env: Environment): HttpClient {
    return new HttpClient({ ...this.policy, env });
  }

  hasTokenFor(address: string): boolean {
    const [first] = this.policy.credentials(parseAddress(address));
    return first !== undefined;
  }

  text(address: string, options: RequestOptions = {}): Promise<string> {
    return this.retrying(options.signal, undefined, () =>
      this.exchange(address, options, async ({ body }, shown) => {
        const chunks: Uint8Array[] = [];
        let size = 0;
        for await (const chunk of body) {
          size += chunk.length;
          if (size > limits.replyBytes) throw tooLarge(shown, limits.replyBytes);
          chunks.push(chunk);
        }
        return Buffer.concat(chunks).toString();
      }),
    );
  }

  async json(address: string, options: RequestOptions = {}): Promise<unknown> {
    const text = await this.text(address, options);
    try {
      return JSON.parse(text);
    } catch {
      throw unexpectedReply(address, 'JSON');
    }
  }

  /** Streams an address into a file, resuming after a break where the server allows. */
  async download(address: string, file: string, progress: Progress, options: RequestOptions = {}): Promise<void> {
    const handle = await open(file, 'w');
    let received = 0;
    let validator: string | undefined;
    const save: Reader<void> = async ({ status, headers, body }, shown) => {
      const resumesAt = status === 206 ? Number(/^bytes (\d+)-/.exec(headers['content-range'] ?? '')?.[1]) : 0;
      if (resumesAt !== received) {
        received = 0;
        await handle.truncate(0);
        if (resumesAt !== 0) throw transient(`${shown} resumed at the wrong place.`);
      }
      const isRaw = !headers['content-encoding'];
      // Without a validator the rest might belong to another file.
      validator = isRaw ? (headers.etag ?? headers['last-modified']) : undefined;
      const total = isRaw && headers['content-length'] ? received + Number(headers['content-length']) : undefined;
      progress.step('Downloading');
      for await (const chunk of body) {
        if ((total ?? received) > limits.archiveBytes) throw tooLarge(shown, limits.archiveBytes);
        // An asynchronous write would wait a turn for each chunk while other archives are being unpacked.
        for (let written = 0; written < chunk.length; )
          written += writeSync(handle.fd, chunk, written, chunk.length - written, received + written);
        received += chunk.length;
        progress.bytes(received, total);
      }
      if (total !== undefined && received !== total) throw transient(`${shown} sent ${received} of ${total} bytes.`);
    };
    try {
      progress.step('Connecting');
      await this.retrying(progress.signal, progress, async () => {
        const range = received > 0 && validator ? { range: `bytes=${received}-`, 'if-range': validator } : undefined;
        const headers = { ...options.headers, ...range };
        await this.exchange(address, { ...options, headers, signal: progress.signal }, save).catch((error) => {
          if (!range || !(error instanceof HttpError) || error.status !== 416) throw error;
          validator = undefined;
          throw transient(error.message);
        });
      });
    } catch (error) {
      throw error instanceof HaftError ? error : withPath(error, file);
    } finally {
      await handle.close();
    }
  }

  private async retrying<Result>(
    signal: AbortSignal | undefined,
    progress: Progress | undefined,
    attempt: () => Promise<Result>,
  ): Promise<Result> {
    for (const backoff of this.policy.backoffMilliseconds) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof HttpError) || error.retryAfter === undefined) throw error;
        const pause = Math.max(backoff, error.retryAfter);
        this.policy.trace(`${error.message} Trying again in ${pause} ms.`);
        progress?.step(error.code === 'rate-limit' ? `Rate limited for ${Math.ceil(pause / 1000)} s` : 'Trying again');
        await sleep(pause, undefined, { signal });
      }
    }
    return attempt();
  }

  private *credentialsFor(url: URL, own: string | undefined): Generator<Credential> {
    const { policy } = this;
    const login = url.username && basicAuthorization(unescape(`${url.username}:${url.password}`));
    if (throughMirror(url, policy.mirror()) === url.href || policy.sendsTokensToMirror()) {
      if (own || login) yield { authorization: own ?? login, from: "the library's address" };
      yield* policy.credentials(url);
    }
    if (splitSecrets(url.href).secrets.length > 0) yield { from: "the library's address" };
  }

  /** Asks with each token in turn until one is not refused, and last with none. */
  private async exchange<Result>(address: string, options: RequestOptions, read: Reader<Result>): Promise<Result> {
    refuseIfOffline(this.policy.env ?? {}, address);
    const mirror = this.policy.mirror();
    if (mirror) parseAddress(mirror);
    const url = parseAddress(address);
    const trial = new CredentialTrial(url.host, this.credentialsFor(url, options.authorization), this.policy.warn);
    let first: HttpError | undefined;
    for (;;) {
      try {
        const { current } = trial;
        const whole = current?.query ? withQuery(address, current.query) : address;
        const asked = current ? whole : splitSecrets(address).address;
        const result = await this.follow(asked, { ...options, authorization: current?.authorization }, read);
        trial.succeeded();
        return result;
      } catch (error) {
        if (!(error instanceof HttpError) || ![401, 403, 404].includes(error.status ?? 0)) throw error;
        if (error.code === 'rate-limit' && (!first || trial.foundStale)) throw error;
        first ??= error;
        const isAboutToken = error.status === 401 && error.origin === url.origin;
        if (trial.passOver(isAboutToken ? 'token' : 'token-or-source')) continue;
        // What a host tells a token that it knows says more than what it tells a stranger.
        const told = trial.foundStale ? error : first;
        throw trial.hint ? Object.assign(told, { hint: trial.hint, tokenHint: trial.hint }) : told;
      }
    }
  }

  private async follow<Result>(address: string, options: RequestOptions, read: Reader<Result>): Promise<Result> {
    const mirror = this.policy.mirror();
    let url = parseAddress(address);
    const { origin } = url;
    let { body } = options;
    for (let hop = 0; hop <= mostRedirects; hop++) {
      url.username = '';
      url.password = '';
      const target = throughMirror(url, mirror);
      const isMirrored = target !== url.href;
      const headers: Record<string, string> = {
        'user-agent': 'Haft',
        'accept-encoding': 'identity',
        ...options.headers,
      };
      if (options.authorization && url.origin === origin) headers.authorization = options.authorization;
      // A redirect's signed query is a secret too.
      const named = maskSecrets(hop === 0 ? url.href : `${address} (redirected to ${url.host})`);
      const shown = isMirrored ? `${named} through the mirror ${maskSecrets(mirror ?? '')}` : named;
      const step = await this.send({ url: target, headers, body }, shown, options.signal, async (response) => {
        const {
          status,
          headers: { location },
        } = response;
        this.policy.trace(`${status} ${shown}`);
        if (status >= 200 && status < 300) return { result: await read(response, shown) };
        if (status >= 400 || !location) throw Object.assign(statusFailure(shown, response), { origin: url.origin });
        // Reading the rest keeps the connection for the next request.
        for await (const _ of response.body);
        return { location, status };
      });
      if (step.location === undefined) return step.result;
      if (step.status === 303) body = undefined;
      const from = url;
      url = parseAddress(step.location, () => redirectTarget(step.location, from, mirror));
    }
    const message = `${maskSecrets(address)} redirects more than ${mostRedirects} times.`;
    throw new HaftError('redirect-loop', message, 'Check the address and the mirror.');
  }

  /** One request, ended if the server falls silent. Only the network's errors are reported as the network's. */
  private async send<Result>(
    request: { url: string; headers: Record<string, string>; body?: string },
    shown: string,
    signal: AbortSignal | undefined,
    read: (response: HttpResponse) => Promise<Result>,
  ): Promise<Result> {
    if (signal?.aborted) throw cancelled();
    const { stallMilliseconds, transport } = this.policy;
    const controller = new AbortController();
    const abort = () => controller.abort();
    const stall = setTimeout(abort, stallMilliseconds);
    signal?.addEventListener('abort', abort);
    const explain = (error: unknown) => {
      if (signal?.aborted) return cancelled();
      if (controller.signal.aborted) return transient(`${shown} sent nothing for ${stallMilliseconds / 1000} s.`);
      return connectionFailure(shown, error);
    };
    async function* watched(body: HttpResponse['body']) {
      try {
        for await (const chunk of body) {
          stall.refresh();
          yield chunk;
        }
      } catch (error) {
        throw explain(error);
      }
    }
    try {
      const method = request.body === undefined ? 'GET' : 'POST';
      const response = await transport({ ...request, method, signal: controller.signal }).catch((error) => {
        throw explain(error);
      });
      return await read({ ...response, body: watched(response.body) });
    } catch (error) {
      abort();
      throw error;
    } finally {
      clearTimeout(stall);
      signal?.removeEventListener('abort', abort);
    }
  }
}

export function unexpectedReply(address: string, expected: string): HaftError {
  return new HaftError(
    'bad-reply',
    `${maskSecrets(address)} did not answer with ${expected}.`,
    'A login page or a proxy may be in the way. Open the address in a browser to see.',
  );
}
