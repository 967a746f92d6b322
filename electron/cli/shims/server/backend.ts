import { type ChildProcess, spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { HaftError } from '../../../../shared/errors';
import { frame, framesOf } from '../../../engine/server/frames';
import { listenPrivately } from '../../../engine/system/private-port';
import { startFailure } from '../../../engine/system/process';
import type { Command } from '../../../engine/system/spawn';
import type { LocalHost } from '../../../engine/toolchain/environment';

const stopped = (program: string) =>
  new HaftError('server-stopped', `The compilation server ${program} stopped.`, 'The next request starts it again.');

/** The real compiler behind a shim's server. It has no port of its own that others could reach. */
export class Backend {
  private readonly replies: AsyncGenerator<Buffer, undefined>;
  isAlive = true;

  private constructor(
    private readonly child: ChildProcess,
    private readonly requests: Writable,
    replies: Readable,
  ) {
    this.replies = framesOf(replies);
    requests.on('error', () => this.stop());
    child.on('error', () => this.stop()).on('exit', () => this.stop());
  }

  /** `errors` is the descriptor for the compiler's stray stderr. Haxe 3 cannot dial in, so it is given pipes. */
  static async start(
    host: LocalHost,
    { program, args, cwd, env }: Command,
    canDial: boolean,
    errors: 1 | 2,
  ): Promise<Backend> {
    if (!canDial) {
      const child = spawn(program, [...args, '--wait', 'stdio'], { cwd, env, stdio: ['pipe', 'inherit', 'pipe'] });
      return new Backend(child, child.stdin, child.stderr);
    }
    let onClient: (socket: Socket) => void;
    const listener = await listenPrivately(host, {}, (socket) => onClient(socket));
    const address = `127.0.0.1:${listener.port}`;
    const child = spawn(program, [...args, '--server-connect', address], { cwd, env, stdio: ['ignore', 1, errors] });
    const socket = await new Promise<Socket>((resolve, reject) => {
      onClient = resolve;
      child.on('error', (error) => reject(startFailure(program, error))).on('exit', () => reject(stopped(program)));
    }).finally(listener.stopListening);
    return new Backend(child, socket, socket);
  }

  async ask(request: Buffer): Promise<Buffer> {
    this.requests.write(frame(request));
    const reply = await this.replies.next().catch(() => undefined);
    if (reply?.value) return reply.value;
    this.stop();
    throw stopped(this.child.spawnfile);
  }

  stop(): void {
    this.isAlive = false;
    this.child.kill('SIGKILL');
    this.requests.destroy();
  }
}
