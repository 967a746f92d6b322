import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { resolve } from 'node:path';
import { errorCode, HaftError, toFailure } from '../../../shared/errors';
import { parseHxml } from '../../../shared/hxml';
import { limits } from '../../../shared/limits';
import { argumentsOf, classPathsOf, resolveArguments } from '../project/arguments/resolve';
import type { Context } from '../project/context';
import type { Scope } from '../project/scope/scope';
import type { Job } from '../system/job';
import { resolveDeferred } from '../toolchain/compiler';
import { compileSections } from './compile';
import type { CompilationServer } from './server';

export interface EditorPort {
  port: number;
  close(): void;
}

const idleMilliseconds = 10_000;

/** The file that a display request brings its own text for. */
function unsavedFileOf(display: string, input: string | undefined): string | undefined {
  if (!display.startsWith('{')) return input === undefined ? undefined : display.replace(/@\d+(@.*)?$/, '');
  try {
    const { file, contents } = JSON.parse(display).params;
    return typeof file === 'string' && typeof contents === 'string' ? file : undefined;
  } catch {
    return undefined;
  }
}

async function answer(context: Context, scope: Scope, server: CompilationServer, request: string, socket: Socket) {
  const inputAt = request.indexOf('\x01');
  const input = inputAt < 0 ? undefined : request.slice(inputAt + 1);
  const lines = parseHxml(inputAt < 0 ? request : request.slice(0, inputAt), 'The request');
  const words = lines.flatMap(({ word, value }) => (value === undefined ? [word] : [word, value]));
  const displayAt = words.indexOf('--display');
  const display = displayAt < 0 ? undefined : (words.splice(displayAt, 2)[1] ?? '');
  const sections = resolveArguments(scope, display === undefined ? words : [...words, '--no-output'], scope.folder);
  const [first] = sections;
  if (display !== undefined && first) {
    const section = await resolveDeferred(context.host, scope, first);
    const file = unsavedFileOf(display, input);
    const reply = await server.request(scope, {
      cwd: section.cwd,
      args: ['--display', display, ...argumentsOf(section)],
      classPaths: classPathsOf(section).map(({ path }) => path),
      unsavedFile: file && resolve(section.cwd, file),
      input,
    });
    return void socket.write(reply);
  }
  const hangUp = new AbortController();
  socket.on('close', () => hangUp.abort());
  const job: Job = {
    signal: hangUp.signal,
    log: (kind, text) => {
      for (const line of [text].flat()) socket.write(kind === 'out' ? `\x01${line}\x01\n` : `${line}\n`);
    },
  };
  if ((await compileSections(context, scope, sections, job, { server })) !== 0) socket.write('\x02\n');
}

/** Serves the protocol of `haxe --wait PORT` on 127.0.0.1, with the project's libraries resolved in each request. */
export async function openEditorPort(
  context: Context,
  currentScope: () => Scope,
  server: CompilationServer,
  port: number,
): Promise<EditorPort> {
  const sockets = new Set<Socket>();
  const listener = createServer({ allowHalfOpen: true }, (socket) => {
    sockets.add(socket);
    let received = '';
    const drop = () => socket.destroy();
    const onData = async (text: string) => {
      received += text;
      // A web page can send a request to any loopback port, and its body could hold a --cmd.
      if (/^[A-Z]+ \//.test(received) || received.length > limits.replyBytes) return drop();
      if (!text.includes('\0')) return;
      socket.off('data', onData).off('end', drop).setTimeout(0);
      try {
        await answer(context, currentScope(), server, received.slice(0, received.indexOf('\0')), socket);
      } catch (error) {
        socket.write(`Error: ${toFailure(error).message}\n\x02\n`);
      }
      socket.end();
    };
    socket.setEncoding('utf8').setNoDelay(true).setTimeout(idleMilliseconds, drop);
    socket.on('data', onData).on('end', drop).on('error', drop);
    socket.on('close', () => sockets.delete(socket));
  });
  await once(listener.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    const message = `Could not listen on 127.0.0.1:${port} (${errorCode(error)}).`;
    throw new HaftError('port-taken', message, 'End the server that has this port, or choose another.');
  });
  return {
    port: (listener.address() as AddressInfo).port,
    close() {
      listener.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
