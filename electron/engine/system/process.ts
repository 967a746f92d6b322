import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { constants } from 'node:os';
import spawn from 'cross-spawn';
import { cancelled, errorCode, errorMessage, HaftError } from '../../../shared/errors';
import type { Environment, Host } from './host';
import { lineSplitter } from './lines';
import { endLeftoversOn, endTree, newMark, withMark } from './process-tree';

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

const marks = new WeakMap<ChildProcess, string>();

/** Ends a process from `startProcess` with all that it started, including children that left it. */
export function killTree(host: Machine, child: ChildProcess): void {
  if (child.pid !== undefined) endTree(host, child.pid, [marks.get(child) ?? newMark()]);
}

/** Starts a process in a group of its own, and with a mark, so that `killTree` can end it. */
export function startProcess(
  host: Machine,
  { program, args, cwd, env, shell }: Command,
  stdio: SpawnOptions['stdio'],
  mark = newMark(),
): ChildProcess {
  try {
    const detached = host.platform !== 'win32';
    const child = spawn(program, args, { cwd, env: withMark(env, mark), shell, stdio, detached, windowsHide: true });
    marks.set(child, mark);
    return child;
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
  const mark = newMark();
  const child = startProcess(host, command, [options.stdin ?? 'ignore', 'pipe', 'pipe'], mark);
  for (const [name, stream] of [
    ['out', child.stdout],
    ['err', child.stderr],
  ] as const) {
    const splitter = lineSplitter((lines) => options.onLines(name, lines));
    stream?.setEncoding('utf8').on('data', splitter.write).on('close', splitter.end);
  }
  const status = await waitFor(host, child, command.program, options.signal);
  if (options.signal) endLeftoversOn(options.signal, host, mark);
  return status;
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
  { signal, input, onStderr }: { signal?: AbortSignal; input?: string; onStderr?(text: string): void } = {},
): Promise<Captured> {
  if (signal?.aborted) throw cancelled();
  const child = startProcess(host, command, 'pipe');
  const stdout: Buffer[] = [];
  const stderr: Buffer[] = [];
  child.stdout?.on('data', (chunk: Buffer) => stdout.push(chunk));
  child.stderr?.on('data', (chunk: Buffer) => {
    stderr.push(chunk);
    onStderr?.(chunk.toString());
  });
  // A program may exit without reading its input.
  child.stdin?.on('error', () => undefined).end(input);
  const status = await waitFor(host, child, command.program, signal);
  return { status, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() };
}
