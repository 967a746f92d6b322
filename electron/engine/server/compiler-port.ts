import type { Socket } from 'node:net';
import { toFailure } from '../../../shared/errors';
import { parseHxml } from '../../../shared/hxml';
import { limits } from '../../../shared/limits';
import { type ResolvedSection, resolveArguments } from '../project/arguments/resolve';
import type { Scope } from '../project/scope';
import type { Host } from '../system/host';
import type { Job } from '../system/job';
import { listenPrivately, type PrivatePort } from '../system/private-port';

export interface PortRequest {
  scope: Scope;
  /** With their libraries resolved. */
  sections: ResolvedSection[];
  display?: string;
  input?: string;
}

/** Gives an exit code, or a reply as the compiler wrote it. The job logs to the client, and ends when that hangs up. */
type Handler = (request: PortRequest, client: Job) => Promise<number | string>;

const idleMilliseconds = 10_000;

function parseRequest(scope: Scope, request: string): PortRequest {
  const inputAt = request.indexOf('\x01');
  const input = inputAt < 0 ? undefined : request.slice(inputAt + 1);
  const lines = parseHxml(inputAt < 0 ? request : request.slice(0, inputAt), 'The request');
  const words = lines.flatMap(({ word, value }) => (value === undefined ? [word] : [word, value]));
  const displayAt = words.indexOf('--display');
  const display = displayAt < 0 ? undefined : (words.splice(displayAt, 2)[1] ?? '');
  const sections = resolveArguments(scope, display === undefined ? words : [...words, '--no-output'], scope.folder);
  return { scope, sections, display, input };
}

async function answer(request: PortRequest, handle: Handler, socket: Socket): Promise<void> {
  const hangUp = new AbortController();
  socket.on('close', () => hangUp.abort());
  const job: Job = {
    signal: hangUp.signal,
    log: (kind, text) => {
      for (const line of [text].flat()) socket.write(kind === 'out' ? `\x01${line}\x01\n` : `${line}\n`);
    },
  };
  const result = await handle(request, job);
  if (result !== 0) socket.write(typeof result === 'string' ? result : '\x02\n');
}

/** Serves the protocol of `haxe --wait PORT` on 127.0.0.1. */
export function openCompilerPort(
  host: Host,
  port: number,
  currentScope: () => Scope,
  handle: Handler,
): Promise<PrivatePort> {
  return listenPrivately(host, { port, allowHalfOpen: true }, (socket) => {
    let received = '';
    const drop = () => socket.destroy();
    const onData = async (text: string) => {
      received += text;
      // A web page can send a request to any loopback port, and its body could hold a --cmd.
      if (/^[A-Z]+ \//.test(received) || received.length > limits.replyBytes) return drop();
      if (!text.includes('\0')) return;
      socket.off('data', onData).off('end', drop).setTimeout(0);
      try {
        await answer(parseRequest(currentScope(), received.slice(0, received.indexOf('\0'))), handle, socket);
      } catch (error) {
        socket.write(`Error: ${toFailure(error).message}\n\x02\n`);
      }
      socket.end();
    };
    socket.setEncoding('utf8').setTimeout(idleMilliseconds, drop).on('data', onData).on('end', drop);
  });
}
