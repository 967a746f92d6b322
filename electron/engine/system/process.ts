import { type ChildProcess, type SpawnOptions, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { win32 } from 'node:path';
import spawn from 'cross-spawn';
import { cancelled, errorCode, errorMessage, HaftError } from '../../../shared/errors';
import type { Environment, Host } from './host';
import { lineSplitter } from './lines';
import { namesIn } from './paths';

type Machine = Pick<Host, 'platform' | 'env'>;

export interface Command {
  program: string;
  args: readonly string[];
  cwd: string;
  env: Environment;
  /** `program` is a whole command line for the system's shell. */
  shell?: boolean;
}

export interface RunOptions {
  signal?: AbortSignal;
  stdin?: 'ignore' | 'inherit';
  onLines(stream: 'out' | 'err', lines: string[]): void;
}

function parentsOfProcesses(platform: NodeJS.Platform): [pid: number, parent: number][] {
  if (platform !== 'linux') {
    const table = spawnSync('/bin/ps', ['-A', '-o', 'pid=,ppid='], { encoding: 'utf8' }).stdout ?? '';
    return [...table.matchAll(/(\d+) +(\d+)/g)].map(([, pid, parent]) => [Number(pid), Number(parent)]);
  }
  return namesIn('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      try {
        const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
        return [Number(pid), Number(stat.slice(stat.lastIndexOf(')')).split(' ')[2])];
      } catch {
        return [Number(pid), 0];
      }
    });
}

export function taskkillCommand(env: Environment, pid: number): [program: string, args: string[]] {
  return [win32.join(env.SystemRoot ?? 'C:\\Windows', 'System32', 'taskkill.exe'), ['/pid', String(pid), '/T', '/F']];
}

/** Ends a process from `startProcess` with all that it started, including children that left its group. */
export function killTree(host: Machine, { pid }: ChildProcess): void {
  if (pid === undefined) return;
  if (host.platform === 'win32') {
    spawnSync(...taskkillCommand(host.env, pid), { timeout: 5000, windowsHide: true });
    return;
  }
  const parents = parentsOfProcesses(host.platform);
  const tree = new Set([pid]);
  for (const member of tree) for (const [child, parent] of parents) if (parent === member) tree.add(child);
  tree.delete(pid);
  for (const target of [-pid, ...tree]) {
    try {
      process.kill(target, 'SIGKILL');
    } catch {
      // It has ended already.
    }
  }
}

/** Starts a process in a group of its own, so that `killTree` can end it. */
export function startProcess(host: Machine, command: Command, stdio: SpawnOptions['stdio']): ChildProcess {
  const { program, args, cwd, env, shell } = command;
  try {
    return spawn(program, args, { cwd, env, shell, stdio, detached: host.platform !== 'win32', windowsHide: true });
  } catch (error) {
    throw startFailure(program, error);
  }
}

export function startFailure(program: string, error: unknown): HaftError {
  if (errorCode(error) === 'ENOENT') {
    return new HaftError('program-missing', `${program} was not found.`, 'Install it, or put its folder on PATH.');
  }
  if ((error as { errno?: number }).errno === -86) {
    const hint = 'Run `softwareupdate --install-rosetta`, or choose Haxe 4.3.5 or later.';
    return new HaftError('needs-rosetta', `${program} is built for Intel processors.`, hint);
  }
  const hint = 'Check that it is a program for this system and that you may run it.';
  return new HaftError('program-failed', `${program} could not be started: ${errorMessage(error)}.`, hint);
}

/** The status that a shell would report. */
export const exitStatus = (code: number | null, signal: NodeJS.Signals | null): number =>
  code ?? 128 + (signal ? constants.signals[signal] : 0);

function waitFor(host: Machine, child: ChildProcess, program: string, signal?: AbortSignal): Promise<number> {
  return new Promise<number>((resolve, reject) => {
    const stop = () => {
      killTree(host, child);
      // An orphan that we cannot find may still hold the pipes.
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    signal?.addEventListener('abort', stop, { once: true });
    child.on('error', (error) => reject(startFailure(program, error)));
    child.on('close', (code, endedBy) => {
      signal?.removeEventListener('abort', stop);
      if (signal?.aborted) reject(cancelled());
      else resolve(exitStatus(code, endedBy));
    });
  });
}

/** Runs a command to its end, reporting its output by lines, and gives its exit status. */
export async function runProcess(host: Machine, command: Command, options: RunOptions): Promise<number> {
  if (options.signal?.aborted) throw cancelled();
  const child = startProcess(host, command, [options.stdin ?? 'ignore', 'pipe', 'pipe']);
  for (const [name, stream] of [
    ['out', child.stdout],
    ['err', child.stderr],
  ] as const) {
    const splitter = lineSplitter((lines) => options.onLines(name, lines));
    stream?.setEncoding('utf8').on('data', splitter.write).on('close', splitter.end);
  }
  return waitFor(host, child, command.program, options.signal);
}

export interface Captured {
  status: number;
  stdout: Buffer;
  stderr: string;
}

/** Runs a command to its end and gathers what it printed. */
export async function captureProcess(
  host: Machine,
  command: Command,
  { signal, input }: { signal?: AbortSignal; input?: string } = {},
): Promise<Captured> {
  if (signal?.aborted) throw cancelled();
  const child = startProcess(host, command, 'pipe');
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
  child.stderr?.on('data', (chunk: Buffer) => stderr.push(chunk));
  // A program may exit without reading its input.
  child.stdin?.on('error', () => undefined).end(input);
  const status = await waitFor(host, child, command.program, signal);
  return { status, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() };
}
