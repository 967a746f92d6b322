import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SampleLibrary } from '../support/samples';
import { GitHosts, type Repository } from './git-hosts';
import { answerToolchains } from './haxe-hosts';
import { HaxelibHost } from './haxelib-host';
import { type MirrorRequest, notFound, type Reply, tokensOf, unauthorized } from './reply';

/** Given the reply that the request would have had. */
type Interceptor = (usual: Reply, request: MirrorRequest) => Reply | Promise<Reply>;

function withRange(reply: Reply, { headers }: MirrorRequest): Reply {
  if (!Buffer.isBuffer(reply.body) || reply.status || reply.isChunked) return reply;
  const { length } = reply.body;
  const etag = `"${length}"`;
  const from = headers['if-range'] === etag ? Number(/^bytes=(\d+)-$/.exec(headers.range ?? '')?.[1] ?? 0) : 0;
  if (from === 0) return { ...reply, headers: { etag, ...reply.headers } };
  return {
    status: 206,
    headers: { etag, 'content-range': `bytes ${from}-${length - 1}/${length}` },
    body: reply.body.subarray(from),
  };
}

function send(response: ServerResponse, { status = 200, headers, body = '', breakAt, isChunked }: Reply): void {
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  response.writeHead(status, { ...(isChunked ? {} : { 'content-length': bytes.length }), ...headers });
  if (!breakAt) response.end(bytes);
  else if (breakAt.bytes > 0)
    response.write(bytes.subarray(0, breakAt.bytes), () => breakAt.by === 'closing' && response.socket?.end());
  else if (breakAt.by === 'closing') response.destroy();
}

/** Every service that Haft talks to, on 127.0.0.1, at `/HOST/PATH`. */
export class Mirror {
  url = '';
  readonly requests: MirrorRequest[] = [];
  /** Added to every request. */
  latencyMilliseconds = 0;
  /** A request that carries one of these gets 401, even for what is public. */
  readonly expiredTokens = new Set<string>();
  private readonly server = createServer((request, response) => {
    this.answer(request).then(
      (reply) => send(response, reply),
      (error) => send(response, { status: 500, body: String(error) }),
    );
  });
  private readonly haxelib = new HaxelibHost();
  private readonly git: GitHosts;
  private readonly files = new Map<string, Reply>();
  private readonly interceptors: { part: string; left: number; change: Interceptor }[] = [];

  constructor(folder: string) {
    this.git = new GitHosts(folder);
  }

  async start(): Promise<void> {
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  async stop(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }

  publish(library: SampleLibrary, { host = 'lib.haxe.org', zip }: { host?: string; zip?: Buffer } = {}): Promise<void> {
    return this.haxelib.publish(library, host, zip);
  }

  repository(address: string): Repository {
    return this.git.create(address);
  }

  /** Serves a file at an address such as `example.com/a.zip`, and gives its URL. */
  serve(address: string, body: string | Buffer, headers?: Record<string, string>): string {
    this.files.set(address, { body, headers });
    return `https://${address}`;
  }

  /** Changes the next `times` replies to addresses that contain `part`. */
  intercept(part: string, change: Interceptor, times = Number.POSITIVE_INFINITY): void {
    this.interceptors.push({ part, left: times, change });
  }

  /** The addresses asked for so far that contain `part`. */
  asked(part = ''): string[] {
    return this.requests.map(({ host, path }) => host + path).filter((address) => address.includes(part));
  }

  private async answer(incoming: IncomingMessage): Promise<Reply> {
    const url = new URL(incoming.url ?? '/', this.url);
    const [, host = '', path = '/'] = /^\/([^/]*)(.*)$/.exec(url.pathname) ?? [];
    const request = {
      method: incoming.method ?? 'GET',
      host,
      path,
      query: url.searchParams,
      headers: incoming.headers,
      body: await buffer(incoming),
    };
    this.requests.push(request);
    if (this.latencyMilliseconds > 0) await sleep(this.latencyMilliseconds);
    if (tokensOf(request).some((token) => this.expiredTokens.has(token))) return unauthorized;
    const found =
      this.files.get(host + path) ??
      answerToolchains(request) ??
      this.haxelib.answer(request) ??
      this.git.answer(request);
    const usual = withRange(found ?? notFound, request);
    const interceptor = this.interceptors.find(({ part, left }) => left > 0 && (host + path).includes(part));
    if (!interceptor) return usual;
    interceptor.left -= 1;
    return interceptor.change(usual, request);
  }
}
