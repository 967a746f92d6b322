import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { basename, join } from 'node:path';
import { frame, framesOf } from '../../../electron/engine/server/frames';
import { haxeVersions, unpackedFolder } from '../../setup/toolchains';
import { writeFiles } from '../../support/files';

const numbers = (...values: number[]) => Buffer.from(Int32Array.of(...values).buffer);

async function listen(serve: (socket: Socket) => Promise<unknown>): Promise<Server> {
  const server = createServer((socket) => serve(socket.on('error', () => undefined)).catch(() => socket.destroy()));
  await once(server.unref().listen(0, '127.0.0.1'), 'listening');
  return server;
}

const portOf = (server: Server) => (server.address() as AddressInfo).port;

/** Does the work of `stand-in.c` with the real Linux programs. `drive` is the folder that is C:. It gives its port. */
export async function startBridge(drive: string): Promise<number> {
  const toLinux = (text: string): string => {
    if (text.startsWith('{"'))
      return JSON.stringify(JSON.parse(text, (key, value) => (key === 'file' ? toLinux(value) : value)));
    return /\bC:[\\/]/i.test(text) ? text.replace(/\\+/g, '/').replace(/\bC:\//gi, `${drive}/`) : text;
  };
  const toWindows = (output: Buffer) => Buffer.from(output.toString().replaceAll(`${drive}/`, 'C:/'));

  /** Stands between a compilation server and the Haft that it dials. */
  const relayTo = (standIn: Socket, requests: AsyncIterable<Buffer>) =>
    listen((compiler) => {
      const passRequests = async () => {
        for await (const message of requests)
          compiler.write(frame(message.toString().split('\n').map(toLinux).join('\n')));
      };
      const passReplies = async () => {
        for await (const message of framesOf(compiler))
          standIn.write(Buffer.concat([numbers(3), frame(frame(toWindows(message)))]));
      };
      return Promise.all([passRequests(), passReplies()]);
    });

  const repository = writeFiles(join(drive, 'haxelib'), {});
  const server = await listen(async (socket) => {
    const frames = framesOf(socket.iterator({ destroyOnReturn: false }));
    const { value: request } = await frames.next();
    const [self = '', cwd, ...args] = String(request).split('\0').slice(0, -1).map(toLinux);
    const haxe = join(unpackedFolder, `haxe-${haxeVersions.find((version) => self.includes(version)) ?? '4.3.6'}`);
    const neko = join(unpackedFolder, 'neko');
    if (args[0] === '--server-connect') args[1] = `127.0.0.1:${portOf(await relayTo(socket, frames))}`;
    const name = basename(self, '.exe');
    const libraries = { HAXELIB_PATH: repository, HAXE_STD_PATH: join(haxe, 'std'), LD_LIBRARY_PATH: neko };
    const env = { HOME: drive, PATH: haxe, NEKOPATH: neko, ...libraries };
    const child = spawn(join(name === 'neko' ? neko : haxe, name), args, {
      cwd,
      env,
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    for (const [index, stream] of [child.stdout, child.stderr].entries())
      stream.on('data', (output) => socket.write(Buffer.concat([numbers(index + 1), frame(toWindows(output))])));
    socket.on('close', () => child.kill('SIGKILL'));
    if (args[0] !== '--server-connect') socket.resume();
    const [code] = await once(child, 'close');
    socket.end(numbers(0, code ?? 1));
  });
  return portOf(server);
}
