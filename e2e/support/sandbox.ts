import { type ChildProcess, spawn } from 'node:child_process';
import { setMaxListeners } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, symlinkSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Context, type ContextOptions, createContext } from '../../electron/engine/storage/context';
import { projectRecord } from '../../electron/engine/storage/known-projects';
import { layoutOf } from '../../electron/engine/storage/layout';
import type { Host } from '../../electron/engine/system/host';
import { nodeTransport } from '../../electron/engine/system/http/node-transport';
import type { Job } from '../../electron/engine/system/job';
import { expectedPlatformWord, nekoBuildFor } from '../../electron/engine/toolchain/platforms';
import { nodeHost } from '../../electron/node-host';
import { Mirror } from '../mirror/mirror';
import { unpackedFolder } from '../setup/toolchains';
import { type Files, writeFiles } from './files';
import { distFolder, haftScript } from './places';

export interface Result {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string | undefined>;
  input?: string;
}

/** A process under way. `output` grows as it prints. */
export interface Running {
  child: ChildProcess;
  output: Result;
  finished: Promise<Result>;
}

const foreignVariables =
  /^(HAXE|NEKO|HAFT_|GITHUB_|GH_|GITLAB_|GIT_|XDG_CONFIG|ELECTRON_RUN|FORCE_COLOR|NODE_OPTIONS|NODE_EXTRA|npm_)|_proxy$/i;

/** A scratch home with an empty cache, and a loopback mirror that every request goes to. */
export class Sandbox {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'haft-test-')));
  readonly home = writeFiles(join(this.root, 'hôme dir'), {});
  readonly haxeRoot = join(this.home, 'haxe');
  readonly cache = join(this.haxeRoot, 'haxe_libraries');
  readonly haftHome = join(this.home, '.config', 'haft');
  readonly mirror = new Mirror(join(this.root, 'mirror'));
  env: Record<string, string> = {};
  private readonly running: Running[] = [];

  static async create(): Promise<Sandbox> {
    const sandbox = new Sandbox();
    await sandbox.mirror.start();
    const inherited = Object.entries(process.env).filter(([name]) => !foreignVariables.test(name));
    const { home, haxeRoot, haftHome, mirror } = sandbox;
    sandbox.env = {
      ...Object.fromEntries(inherited),
      HOME: home,
      USERPROFILE: home,
      HAXE_ROOT: haxeRoot,
      HAFT_HOME: haftHome,
      HAFT_MIRROR: mirror.url,
      ELECTRON_MIRROR: `${mirror.url}/electron.invalid/`,
    };
    return sandbox;
  }

  /** Makes a folder of files. By default its path has a space and letters beyond ASCII. */
  project(files: Files, name = 'проект é'): string {
    return writeFiles(join(this.home, name), files);
  }

  /** Puts real compilers and their Nekos in the cache without a download. They are shared links: do not change them. */
  installHaxe(...versions: string[]): void {
    const link = (name: string, path: string) => {
      mkdirSync(dirname(path), { recursive: true });
      if (!existsSync(path)) symlinkSync(join(unpackedFolder, name), path, 'junction');
    };
    for (const version of versions) {
      const neko = nekoBuildFor(version, expectedPlatformWord(process, version));
      link(`haxe-${version}`, join(this.haxeRoot, 'versions', version));
      link('neko', join(this.haxeRoot, 'neko', 'versions', `${neko.version}-${neko.platformWord}`));
    }
  }

  /** Puts projects in the window's sidebar. */
  open(...paths: string[]): void {
    const layout = layoutOf(this.host());
    for (const [openedAt, path] of paths.entries()) projectRecord.write({ layout, folder: path }, { path, openedAt });
  }

  start(program: string, args: string[], { cwd = this.home, env, input }: RunOptions = {}): Running {
    const child = spawn(program, args, { cwd, env: { ...this.env, ...env } });
    const output: Result = { code: null, stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const) {
      child[name].setEncoding('utf8').on('data', (text) => {
        output[name] += text;
      });
    }
    if (input !== undefined) child.stdin.on('error', () => undefined).end(input);
    const finished = new Promise<Result>((resolve, reject) =>
      child.on('error', reject).on('close', (code) => resolve(Object.assign(output, { code }))),
    );
    this.running.push({ child, output, finished });
    return { child, output, finished };
  }

  run(program: string, args: string[], options: RunOptions = {}): Promise<Result> {
    return this.start(program, args, { input: '', ...options }).finished;
  }

  startHaft(cwd: string, args: string[], options: RunOptions = {}): Running {
    return this.start(process.execPath, [haftScript, ...args], { cwd, ...options });
  }

  /** Runs the built command line. */
  haft(cwd: string, args: string[], options: RunOptions = {}): Promise<Result> {
    return this.startHaft(cwd, args, { input: '', ...options }).finished;
  }

  /** Like `haft`, but a failure throws, with what it printed. */
  async haftOk(cwd: string, args: string[], options: RunOptions = {}): Promise<Result> {
    const result = await this.haft(cwd, args, options);
    if (result.code !== 0)
      throw new Error(`haft ${args.join(' ')} ended with ${result.code}:\n${result.stdout}${result.stderr}`);
    return result;
  }

  host(changes: Partial<Host> = {}): Host {
    const env = changes.env ?? this.env;
    return { ...nodeHost(distFolder), home: this.home, env, transport: nodeTransport(env), ...changes };
  }

  /** The engine in this process, with short pauses between tries. */
  context(changes: Partial<Host> = {}, options: Partial<ContextOptions> = {}): Context {
    const timing = { stallMilliseconds: 30_000, backoffMilliseconds: [1, 1, 1] };
    return createContext(this.host(changes), { allowHooks: async () => true, timing, ...options });
  }

  async dispose(): Promise<void> {
    const alive = this.running.filter(({ child }) => child.exitCode === null && child.signalCode === null && child.pid);
    await Promise.all(
      alive.map(({ child }) => {
        const force = setTimeout(() => child.kill('SIGKILL'), 5000);
        child.kill();
        return new Promise((resolve) => child.on('exit', resolve)).finally(() => clearTimeout(force));
      }),
    );
    await this.mirror.stop();
    // A compiler that is being ended may still write a file, so each try has to list the folders again.
    const remove = () => rm(this.root, { recursive: true, force: true });
    await remove().catch(() => sleep(1000).then(remove));
  }
}

/** A job that gathers its log. */
export function testJob(controller = new AbortController()): Job & { lines: string[] } {
  const lines: string[] = [];
  setMaxListeners(0, controller.signal);
  return { lines, signal: controller.signal, log: (_, text) => lines.push(...[text].flat()) };
}
