import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, win32 } from 'node:path';
import { fileURLToPath } from 'node:url';
import { vi } from 'vitest';
import { zipOf } from '../../mirror/archives';
import type { Mirror } from '../../mirror/mirror';
import { windowsCompiler, wineFolder } from '../../setup/windows';
import { read } from '../../support/files';
import { checkout, distFolder } from '../../support/places';
import type { Result } from '../../support/sandbox';
import { isWindows } from '../../support/test';
import { startBridge } from './bridge';

const here = dirname(fileURLToPath(import.meta.url));

export interface Request {
  program: string;
  args: string[];
  cwd: string;
  env: Record<string, string | undefined>;
  input?: string;
  shell?: boolean;
  /** Gives it a console of its own. */
  windowsHide?: boolean;
}

/** Windows: this machine, or a fresh one under Wine, where the compilers are stand-ins. Its paths are Windows' own. */
export class WindowsMachine {
  private readonly scratch = realpathSync.native(mkdtempSync(join(tmpdir(), 'haft-windows-')));
  readonly root = isWindows ? this.scratch : 'C:\\test';
  /** On real Windows it is on another drive only if the checkout is, as on GitHub. */
  readonly otherDrive = isWindows ? join(checkout, 'test-results', win32.basename(this.scratch)) : 'W:\\test';
  readonly node = isWindows ? process.execPath : 'C:\\Program Files\\nodejs\\node.exe';
  readonly probe = win32.join(this.root, 'probe.exe');
  /** Where Haft is installed. */
  readonly dist = win32.join(this.root, 'Üser & 100% (x)', 'haft', 'dist');
  env: Record<string, string> = {};
  private agent?: ChildProcess;
  private address = '';
  private requests = 0;

  static async start(): Promise<WindowsMachine> {
    const machine = new WindowsMachine();
    await machine.boot().catch((error) => {
      machine.stop();
      throw error;
    });
    return machine;
  }

  /** The path by which the tests reach a file. */
  local(path: string): string {
    return isWindows ? path : join(this.scratch, `drive_${path[0].toLowerCase()}`, path.slice(2).replaceAll('\\', '/'));
  }

  start(request: Request): { finished: Promise<Result>; kill(): Promise<unknown> } {
    const id = this.requests++;
    return { finished: this.ask('run', { id, ...request }), kill: () => this.ask('kill', { id }) };
  }

  /** On real Windows, the mirror serves the official compilers by itself. */
  async serveCompilers(mirror: Mirror): Promise<void> {
    if (isWindows) return;
    const standIn = readFileSync(join(this.scratch, 'stand-in.exe'));
    const haxe = await zipOf({ 'haxe/haxe.exe': standIn, 'haxe/haxelib.exe': standIn, 'haxe/std/Std.hx': '' });
    const neko = await zipOf({ 'neko/neko.exe': standIn, 'neko/std.ndll': '' });
    mirror.intercept('release-assets', (_, { query }) => ({
      body: query.get('name')?.startsWith('neko') ? neko : haxe,
    }));
  }

  stop(): void {
    this.agent?.kill();
    // This ends what runs in our own prefix, and nothing else.
    if (!isWindows) spawnSync(join(wineFolder, 'bin', 'wineserver'), ['-k'], { env: this.wineEnv });
    for (const folder of [this.local(this.otherDrive), this.scratch])
      rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  }

  private get wineEnv() {
    return { PATH: '/usr/bin:/bin', HOME: this.scratch, WINEPREFIX: this.scratch };
  }

  private async ask<Answer>(action: string, request: object): Promise<Answer> {
    const response = await fetch(`${this.address}/${action}`, { method: 'POST', body: JSON.stringify(request) });
    return response.json();
  }

  private compile(name: string, output: string): void {
    execFileSync(windowsCompiler() ?? 'gcc', ['-municode', '-s', join(here, `${name}.c`), '-lws2_32', '-o', output]);
  }

  private async boot(): Promise<void> {
    const wine = join(wineFolder, 'bin', 'wine');
    if (!isWindows) {
      execFileSync(wine, ['wineboot', '--init'], { env: this.wineEnv, stdio: 'ignore' });
      symlinkSync('../drive_w', join(this.scratch, 'dosdevices', 'w:'));
      cpSync(join(wineFolder, 'node', 'node.exe'), this.local(this.node));
      this.compile('stand-in', join(this.scratch, 'stand-in.exe'));
    }
    for (const folder of [this.root, this.otherDrive]) mkdirSync(this.local(folder), { recursive: true });
    this.compile('probe', this.local(this.probe));
    cpSync(distFolder, this.local(this.dist), { recursive: true });
    const [agent, portFile] = ['agent.cjs', 'port'].map((name) => win32.join(this.root, name));
    cpSync(join(here, 'agent.cjs'), this.local(agent));
    this.agent = isWindows
      ? spawn(this.node, [agent, portFile], { stdio: 'ignore' })
      : spawn(wine, [this.node, agent, portFile], { env: this.wineEnv, stdio: 'ignore' });
    const port = () => (existsSync(this.local(portFile)) ? read(this.local(portFile)) : '');
    await vi.waitUntil(() => port().endsWith('\n'), { timeout: 60_000 });
    this.address = `http://127.0.0.1:${port().trim()}`;
    const all = Object.entries(await this.ask<Record<string, string>>('environment', {}));
    const system = all.filter(([name]) => /^(ComSpec|PATHEXT|SystemRoot|SystemDrive|windir|OS|TE?MP)$/i.test(name));
    const systemRoot = system.find(([name]) => /^SystemRoot$/i.test(name))?.[1];
    this.env = { ...Object.fromEntries(system), Path: `${systemRoot}\\System32;${win32.dirname(this.node)}` };
    if (!isWindows) this.env.BRIDGE_PORT = String(await startBridge(this.local('C:')));
  }
}
