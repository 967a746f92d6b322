import { resolve } from 'node:path';
import { parseHxml } from '../../../../shared/hxml';
import { argumentsOf, resolveArguments } from '../../../engine/project/arguments/resolve';
import { findScope, nearestProject, type Scope } from '../../../engine/project/scope';
import { Connection } from '../../../engine/server/connection';
import { requireDownloaded } from '../../../engine/toolchain/compiler';
import { toolchainEnvironment } from '../../../engine/toolchain/environment';
import { locateCompiler } from '../../../engine/toolchain/locate';
import { completeSection, emptySection } from '../compile';
import { describeFailure, writeError, writeLines } from '../output';
import { type Shim, withCompiler } from '../shim';

/** The editor decides how long to wait. */
const patience = { milliseconds: 2 ** 31 - 1 };

/** Takes a flag and its value out of `args`. */
function take(args: string[], flag: string): string | undefined {
  const index = args.findIndex((word) => word === flag || word === '--run');
  return args[index] === flag ? args.splice(index, 2)[1] : undefined;
}

/** Answers requests one at a time, each with the .haxerc and the pins as they are at that moment. */
export class Resolver {
  private backend?: { key: string; server: Connection };
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly shim: Shim,
    private readonly options: string[],
    private readonly errors: 1 | 2,
  ) {}

  /** A request is hxml text, then perhaps the byte 1 and the unsaved text of a file. */
  ask(request: Buffer): Promise<Buffer> {
    const reply = this.queue
      .then(() => this.forward(request))
      .catch((error) => Buffer.from([...describeFailure(error), '\x02', ''].join('\n')));
    this.queue = reply;
    return reply;
  }

  stop(): void {
    this.backend?.server.close();
  }

  private async forward(request: Buffer): Promise<Buffer> {
    const end = request.includes(1) ? request.indexOf(1) : request.length;
    const lines = parseHxml(request.toString('utf8', 0, end), 'The request');
    const args = lines.flatMap(({ word, value }) => (value === undefined ? word : [word, value]));
    const display = take(args, '--display');
    const scope = await withCompiler(this.shim, this.scopeOf(args));
    const server = await this.serverFor(scope);
    const resolved = resolveArguments(scope, args, this.shim.cwd);
    const [first = emptySection(this.shim.cwd), ...later] = resolved;
    const replies: Buffer[] = [];
    // The server itself would go on after a failed section.
    for (const section of display === undefined ? [first, ...later] : [first]) {
      if (display === undefined) requireDownloaded(scope, section);
      const words = [
        ...['--cwd', section.cwd],
        ...(display === undefined ? [] : ['--display', display]),
        ...argumentsOf(await completeSection(this.shim, scope, section)),
      ];
      const reply = await server.send(
        Buffer.concat([Buffer.from(`${words.join('\n')}\n`), request.subarray(end)]),
        patience,
      );
      replies.push(reply);
      if (reply.includes(2)) break;
    }
    return Buffer.concat(replies);
  }

  /** A client in another project says so with its first `--cwd`; lix's client also names its version. */
  private scopeOf(args: string[]): Scope {
    const { host, cwd } = this.shim;
    const version = take(args, '--haxe-version');
    const client = args[0] === '--cwd' ? resolve(cwd, args[1] ?? '') : cwd;
    const scope = findScope(host, nearestProject(client) ? client : cwd);
    return version ? { ...scope, version } : scope;
  }

  private async serverFor(scope: Scope): Promise<Connection> {
    const { host, cwd } = this.shim;
    const { haxe, version } = locateCompiler(host, scope);
    const key = `${haxe}\n${scope.folder}`;
    if (this.backend?.key !== key || !this.backend.server.isAlive) {
      this.stop();
      const command = { program: haxe, args: this.options, cwd, env: toolchainEnvironment(host, scope) };
      const server = new Connection(host);
      server.onOutput = (stream, lines) =>
        stream === 'err' && this.errors === 2 ? writeError(`${lines.join('\n')}\n`) : writeLines(lines);
      this.backend = { key, server };
      if (/^[23]\./.test(version)) server.openPipes(command);
      else await server.open(command, patience);
    }
    return this.backend.server;
  }
}
