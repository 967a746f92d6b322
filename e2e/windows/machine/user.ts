import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join, win32 } from 'node:path';
import type { Mirror } from '../../mirror/mirror';
import { unpackedFolder } from '../../setup/toolchains';
import { type Files, read, writeFiles } from '../../support/files';
import { haxerc, mainClass, type SampleLibrary } from '../../support/samples';
import type { Result, Sandbox } from '../../support/sandbox';
import { test as base } from '../../support/test';
import { type Request, WindowsMachine } from './machine';

type Options = Partial<Omit<Request, 'program' | 'args'>>;

let profiles = 0;

/** A fresh profile with a project. Their paths have spaces, letters beyond ASCII, and signs that cmd.exe minds. */
export class WindowsUser {
  readonly home: string;
  readonly project: string;
  readonly shims: string;
  readonly cache: string;
  env: Request['env'];

  constructor(
    readonly machine: WindowsMachine,
    readonly mirror: Mirror,
  ) {
    this.home = win32.join(machine.root, `Zoë & Co (${profiles++})`);
    this.project = win32.join(this.home, 'Spiel ö 游戏');
    const [APPDATA, LOCALAPPDATA] = ['Roaming', 'Local'].map((name) => win32.join(this.home, 'AppData', name));
    this.shims = win32.join(LOCALAPPDATA, 'Haft', 'bin');
    this.cache = win32.join(APPDATA, 'haxe', 'haxe_libraries');
    // With the shims' folder on Path already, no test changes a real account's.
    const Path = `${this.shims};${machine.env.Path}`;
    this.env = { ...machine.env, Path, USERPROFILE: this.home, APPDATA, LOCALAPPDATA, HAFT_MIRROR: mirror.url };
    this.write({ '.haxerc': haxerc('4.3.6') });
  }

  get script(): string {
    return win32.join(this.machine.dist, 'haft.cjs');
  }

  /** The tests' own path to a file, named from the project. */
  local(path: string): string {
    return this.machine.local(win32.resolve(this.project, path));
  }

  write(files: Files, folder = '.'): void {
    writeFiles(this.local(folder), files);
  }

  has(path: string): boolean {
    return existsSync(this.local(path));
  }

  /** Empty if the file does not exist. */
  read(path: string): string {
    return this.has(path) ? read(this.local(path)) : '';
  }

  start(program: string, args: string[], { env, ...options }: Options = {}) {
    return this.machine.start({ program, args, cwd: this.project, env: { ...this.env, ...env }, ...options });
  }

  run(program: string, args: string[], options?: Options): Promise<Result> {
    return this.start(program, args, options).finished;
  }

  haft(args: string[], options?: Options): Promise<Result> {
    return this.run(this.machine.node, [this.script, ...args], options);
  }

  /** Gives all that it printed. A failure throws. */
  async haftOk(args: string[], options?: Options): Promise<string> {
    const { code, stdout, stderr } = await this.haft(args, options);
    if (code !== 0) throw new Error(`haft ${args.join(' ')} ended with ${code}:\n${stdout}${stderr}`);
    return stdout + stderr;
  }

  async add(...libraries: Omit<SampleLibrary, 'version'>[]): Promise<void> {
    for (const library of libraries) await this.mirror.publish({ ...library, version: '1.0.0' });
    await this.haftOk(['add', ...libraries.map(({ name }) => name)]);
  }

  async isRunning(pid: string | undefined): Promise<boolean> {
    return (await this.run(this.machine.node, ['-e', `process.kill(${Number(pid)}, 0)`])).code === 0;
  }
}

/** A library's tool that starts these commands without a shell, as Lime's does. `cd` goes to the compiler's folder. */
export function toolFiles(sandbox: Sandbox, steps: string[]): Files {
  const body = `for (step in ${JSON.stringify(steps)}) {
    if (step == "cd") { Sys.setCwd(Sys.getEnv("HAXEPATH")); continue; }
    final words = step.split(" ");
    final child = new sys.io.Process(words.shift(), words);
    Sys.print(child.stdout.readAll().toString());
    final status = child.exitCode();
    if (status != 0) Sys.exit(status);
  }`;
  const cwd = writeFiles(join(sandbox.root, 'tool'), { 'Main.hx': mainClass(body) });
  const haxe = join(unpackedFolder, 'haxe-4.3.6');
  const env = { ...process.env, HAXE_STD_PATH: join(haxe, 'std') };
  execFileSync(join(haxe, 'haxe'), ['-main', 'Main', '-neko', 'run.n'], { cwd, env });
  return { 'run.n': readFileSync(join(cwd, 'run.n')), 'run.n.steps': steps.join('\n') };
}

/** Vitest's `test`, with a fresh `user` on the file's one `machine`. */
export const test = base.extend<{ machine: WindowsMachine; user: WindowsUser }>({
  machine: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads this pattern to find a fixture's needs
    async ({}, use) => {
      const machine = await WindowsMachine.start();
      await use(machine);
      machine.stop();
    },
    { scope: 'file' },
  ],
  user: async ({ machine, sandbox }, use) => {
    await machine.serveCompilers(sandbox.mirror);
    await use(new WindowsUser(machine, sandbox.mirror));
  },
});
