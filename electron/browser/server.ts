import { randomBytes, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { createDispatch } from '../engine/api';
import { batchEvents } from '../engine/api/event-batches';
import type { Session } from '../engine/operations/session';
import { isLocalHostHeader } from '../engine/system/http/host-header';
import { listenPrivately } from '../engine/system/private-port';
import { rendererFile } from '../renderer-files';
import { listFolder } from './folders';

export interface BrowserServer {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

const longCallMilliseconds = 100;

function refuse(response: ServerResponse, status: number, reason: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }).end(`${reason}\n`);
}

/** Serves the window on 127.0.0.1. Calls and events need the token; the page's own files are public anyway. */
export async function serveBrowserMode(session: Session, port = 0): Promise<BrowserServer> {
  const { host, events } = session.context;
  const token = randomBytes(24).toString('base64url');
  const dispatch = createDispatch(session, { 'browser.listFolder': ({ path }) => listFolder(host.home, path) });
  const streams = new Set<ServerResponse>();
  const hasToken = (url: URL) => {
    const given = Buffer.from(url.searchParams.get('token') ?? '');
    return given.length === token.length && timingSafeEqual(given, Buffer.from(token));
  };

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const { host: authority = '', origin } = request.headers;
    if (!isLocalHostHeader(authority)) return refuse(response, 403, 'Haft answers only to 127.0.0.1 and localhost.');
    if (origin !== undefined && origin !== `http://${authority}`)
      return refuse(response, 403, 'Haft answers only its own page.');
    const url = new URL(request.url ?? '/', `http://${authority}`);
    if (!url.pathname.startsWith('/assets/') && !hasToken(url)) {
      return refuse(response, 403, 'This address lacks the right token. Use the one that `haft open` printed.');
    }
    if (url.pathname === '/events') {
      response.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' }).write(':\n\n');
      streams.add(response.on('close', () => streams.delete(response)));
      response.on(
        'close',
        batchEvents(events, (batch) => response.write(`data: ${batch}\n\n`)),
      );
    } else if (url.pathname === '/call' && request.method === 'POST') {
      const { name, input, id } = (await json(request)) as Record<string, unknown>;
      const answering = dispatch(name, input);
      // A browser has six connections to a host. If long calls held them, Cancel could not arrive.
      const outcome = await (id === undefined
        ? answering
        : Promise.race([answering, sleep(longCallMilliseconds, null)]));
      const sendLater = (late: unknown) => {
        for (const stream of streams)
          stream.write(`event: outcome\ndata: ${JSON.stringify({ id, outcome: late })}\n\n`);
      };
      if (!outcome) answering.then(sendLater);
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(outcome));
    } else {
      const { status, headers, body } = await rendererFile(host.distFolder, url.pathname);
      response.writeHead(status, headers).end(body);
    }
  }

  const server = createServer((request, response) => {
    answer(request, response).catch(() =>
      response.headersSent ? response.destroy() : refuse(response, 400, 'Bad request.'),
    );
  });
  const listener = await listenPrivately(host, { port }, (socket) => server.emit('connection', socket));
  return {
    url: `http://127.0.0.1:${listener.port}/?token=${token}`,
    async close() {
      listener.close();
      await session.close();
    },
  };
}
