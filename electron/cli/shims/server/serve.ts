import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { errorCode, errorMessage, HaftError } from '../../../../shared/errors';
import { frame, framesOf } from '../../../engine/server/frames';
import { listenPrivately } from '../../../engine/system/private-port';
import { exitStatus } from '../../../engine/system/process';
import type { Shim } from '../shim';
import type { ServerForm } from './forms';
import { Resolver } from './resolver';

async function serveFrames(resolver: Resolver, requests: Readable, replies: Writable): Promise<void> {
  replies.on('error', () => requests.destroy());
  try {
    for await (const request of framesOf(requests)) replies.write(frame(await resolver.ask(request)));
  } catch (error) {
    // An editor that quits hangs up without ceremony.
    if (!['ECONNRESET', 'EPIPE', 'ERR_STREAM_PREMATURE_CLOSE'].includes(errorCode(error) ?? '')) throw error;
  }
}

/** One request, ended by a zero byte, and one reply. */
function serveClient(resolver: Resolver, socket: Socket): void {
  const chunks: Buffer[] = [];
  const hangUp = () => socket.destroy();
  const gather = (chunk: Buffer) => {
    chunks.push(chunk);
    if (!chunk.includes(0)) return;
    socket.off('data', gather).off('end', hangUp);
    const bytes = Buffer.concat(chunks);
    // A web page can post to any local port, and a request may hold `--cmd`.
    if (/^[A-Z]+ \S+ HTTP\//.test(bytes.toString('latin1'))) hangUp();
    else resolver.ask(bytes.subarray(0, bytes.indexOf(0))).then((reply) => socket.end(reply));
  };
  socket.on('data', gather).on('end', hangUp).on('error', hangUp);
}

async function serveForm(shim: Shim, resolver: Resolver, form: ServerForm): Promise<void> {
  if (form.kind === 'stdio') return serveFrames(resolver, process.stdin, process.stderr);
  const { host, port, kind } = form;
  const fail = (error: unknown) => {
    const message = `Couldn't ${kind === 'listen' ? 'wait' : 'connect'} on ${host}:${port}: ${errorMessage(error)}`;
    throw new HaftError('server-address', message, kind === 'listen' ? 'Choose a free port.' : 'Check the address.');
  };
  if (kind === 'listen') {
    const where = { port, address: host, allowHalfOpen: true };
    await listenPrivately(shim.host, where, (socket) => serveClient(resolver, socket)).catch(fail);
    // It serves until a signal ends the process.
    return new Promise(() => undefined);
  }
  const socket = connect({ host, port, noDelay: true });
  await once(socket, 'connect').catch(fail);
  await serveFrames(resolver, socket, socket);
}

/** Stands between an editor and the real compilation server, until the editor goes or a signal comes. */
export async function serve(shim: Shim, form: ServerForm): Promise<number> {
  // Over stdio the replies travel on stderr, where nothing else may be written.
  const isStdio = form.kind === 'stdio';
  const resolver = new Resolver({ ...shim, isSilent: isStdio }, form.options, isStdio ? 1 : 2);
  process.on('exit', () => resolver.stop());
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(name, () => process.exit(exitStatus(null, name)));
  await serveForm(shim, resolver, form).finally(() => resolver.stop());
  return 0;
}
