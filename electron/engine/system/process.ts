import type { ChildProcess, SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import type { Writable } from 'node:stream';
import { cancelled, errorCode, errorMessage, HaftError } from '../../../shared/errors';
import type { Host } from './host';
import { lineSplitter } from './lines';
import { endLeftoversOn, endTree, newMark, withMark } from './process-tree';
import { type Command, launcherOf, spawnCommand, spawnInJob } from './spawn';

type Machine = Pick<Host, 'platform' | 'env' | 'wasInterrupted'>;

export interface RunOptions {
  signal?: AbortSignal;
  /** A function is given the stream to write to. */
  stdin?: 'ignore' | 'inherit' | ((input: Writable) => void);
  /** Passes on a line that has no end yet, such as a question. */
  showsPrompts?: boolean;
  onLines(stream: 'out' | 'err', lines: string[], isOpen?: boolean): void;
}

/** How long a program may take to finish after Ctrl+C. A second one ends Haft, and so the program, at once. */
const graceMilliseconds = 10_000;

const marks = new WeakMap<ChildProcess, string>();
const jobHolders = new WeakSet<ChildProcess>();

/** Ends a process from `startProcess` with all that it started, including children that left it. */
export function killTree(host: Machine, child: ChildProcess): void {
  if (jobHolders.has(child)) child.kill();
  else if (child.pid !== undefined) endTree(host, child.pid, [marks.get(child) ?? newMark()]);
}

/**
 * Starts a process in a group of its own, and with a mark, so that `killTree` can end it. On Windows its first window
 * is hidden, unless it goes through Haft's `launcher`.
 */
export function startProcess(
  host: Machine,
  command: Command,
  stdio: SpawnOptions['stdio'],
  { mark = newMark(), launcher }: { mark?: string; launcher?: string } = {},
): ChildProcess {
  try {
    const isWindows = host.platform === 'win32';
    const marked = { ...command, env: withMark(command.env, mark) };
    const holder = isWindows && launcher ? spawnInJob(launcher, marked, stdio) : undefined;
    if (holder) jobHolders.add(holder);
    const child = holder ?? spawnCommand(marked, { stdio, detached: !isWindows, windowsHide: true });
    marks.set(child, mark);
    return child;
  } catch (error) {
    throw startFailure(command.program, error);
  }
}

/**
 * Ends a process from `startProcess`, with its group, if Haft is killed. A shell waits for its pipe from Haft to close.
 * Windows ends a process's children by itself.
 */
export function endWithHaft(host: Machine, child: ChildProcess): void {
  if (host.platform === 'win32' || child.pid === undefined) return;
  const args = ['-c', 'read line; kill -s KILL -- "-$0"', String(child.pid)];
  const guard = startProcess(host, { program: '/bin/sh', args, cwd: '/', env: {} }, ['pipe', 'ignore', 'ignore']);
  guard.on('error', () => undefined);
  // What it has left in the background may still hold its pipes, and is then still part of the work.
  child.on('close', () => guard.kill('SIGKILL'));
}

/** Starts a program that has a window of its own, and outlives Haft. */
export async function startDetached(command: Command): Promise<void> {
  try {
    // A batch file's window would be a console.
    const windowsHide = /\.(cmd|bat)$/i.test(command.program);
    const child = spawnCommand(command, { stdio: 'ignore', detached: true, windowsHide });
    child.unref();
    await once(child, 'spawn');
  } catch (error) {
    throw startFailure(command.program, error);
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

function waitFor(
  host: Machine,
  child: ChildProcess,
  program: string,
  signal?: AbortSignal,
  sharesConsole = false,
): Promise<number> {
  return new Promise<number>((resolve, reject) => {
    let grace: NodeJS.Timeout | undefined;
    const kill = () => {
      killTree(host, child);
      // An orphan that we cannot find may still hold the pipes.
      child.stdout?.destroy();
      child.stderr?.destroy();
    };
    const stop = () => {
      // Ctrl+C has reached it too, and it may be saving its work.
      if (sharesConsole && host.wasInterrupted?.()) grace = setTimeout(kill, graceMilliseconds);
      else kill();
    };
    signal?.addEventListener('abort', stop, { once: true });
    child.on('error', (error) => reject(startFailure(program, error)));
    child.on('close', (code, endedBy) => {
      clearTimeout(grace);
      signal?.removeEventListener('abort', stop);
      if (signal?.aborted) reject(cancelled());
      else resolve(exitStatus(code, endedBy));
    });
  });
}

/** Runs a command to its end, reporting its output by lines, and gives its exit status. */
export async function runProcess(
  host: Machine & Pick<Host, 'distFolder'>,
  command: Command,
  options: RunOptions,
): Promise<number> {
  if (options.signal?.aborted) throw cancelled();
  const mark = newMark();
  const { stdin = 'ignore' } = options;
  const child = startProcess(host, command, [typeof stdin === 'function' ? 'pipe' : stdin, 'pipe', 'pipe'], {
    mark,
    launcher: launcherOf(host),
  });
  endWithHaft(host, child);
  // A program may exit without reading its input.
  if (typeof stdin === 'function' && child.stdin) stdin(child.stdin.on('error', () => undefined));
  for (const [name, stream] of [
    ['out', child.stdout],
    ['err', child.stderr],
  ] as const) {
    const splitter = lineSplitter((lines, isOpen) => options.onLines(name, lines, isOpen), options.showsPrompts);
    stream?.setEncoding('utf8').on('data', splitter.write).on('close', splitter.end);
  }
  const sharesConsole = host.platform === 'win32' && options.stdin === 'inherit';
  const status = await waitFor(host, child, command.program, options.signal, sharesConsole);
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
