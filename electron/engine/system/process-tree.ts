import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Environment } from './environment';
import { type Host, windowsProgram } from './host';
import { namesIn } from './paths';

type Machine = Pick<Host, 'platform' | 'env'>;

interface Running {
  pid: number;
  parent: number;
  environment: string;
}

/** Inherited by all that a child starts, so it finds even a daemon that has left its parent and its group. */
const marksVariable = 'HAFT_PROCESS_MARKS';
const mostSweeps = 5;

export const newMark = (): string => `m${process.pid}x${Math.random().toString(36).slice(2, 12)}z`;

export const withMark = (env: Environment, mark: string): Environment => ({
  ...env,
  [marksVariable]: `${env[marksVariable] ?? ''}${mark}`,
});

function procFile(pid: string, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'latin1');
  } catch {
    // It has ended, or is another user's.
    return '';
  }
}

function runningProcesses(platform: NodeJS.Platform): Running[] {
  if (platform === 'linux') {
    return namesIn('/proc')
      .filter((name) => /^\d+$/.test(name))
      .map((pid) => {
        const stat = procFile(pid, 'stat');
        const parent = Number(stat.slice(stat.lastIndexOf(')')).split(' ')[2]);
        return { pid: Number(pid), parent, environment: procFile(pid, 'environ') };
      });
  }
  const args = ['-AwwE', '-o', 'pid=,ppid=,command='];
  const table = spawnSync('/bin/ps', args, { encoding: 'latin1', maxBuffer: 1 << 28 }).stdout ?? '';
  return [...table.matchAll(/^ *(\d+) +(\d+) (.*)$/gm)].map(([, pid, parent, environment = '']) => ({
    pid: Number(pid),
    parent: Number(parent),
    environment,
  }));
}

function kill(target: number): void {
  try {
    process.kill(target, 'SIGKILL');
  } catch {
    // It has ended already.
  }
}

/** Ends the processes that carry one of these marks, and all below them and below `root`. */
export function endMarked({ platform }: Pick<Host, 'platform'>, marks: readonly string[], root?: number): void {
  if (platform === 'win32') return;
  const ended = new Set<number>();
  // One may start another between the look and the kill.
  for (let sweep = 0; sweep < mostSweeps; sweep++) {
    const running = runningProcesses(platform);
    const marked = running.filter(({ environment }) => marks.some((mark) => environment.includes(mark)));
    const tree = new Set([...(root === undefined ? [] : [root]), ...marked.map(({ pid }) => pid)]);
    for (const member of tree) for (const { pid, parent } of running) if (parent === member) tree.add(pid);
    const fresh = [...tree].filter((pid) => !ended.has(pid));
    if (fresh.length === 0) return;
    for (const pid of fresh) {
      ended.add(pid);
      // With the group that it leads, if any.
      kill(-pid);
      kill(pid);
    }
  }
}

export function taskkillCommand(env: Environment, pid: number): [program: string, args: string[]] {
  return [windowsProgram(env, 'taskkill.exe'), ['/pid', String(pid), '/T', '/F']];
}

export function endTree(host: Machine, pid: number, marks: readonly string[]): void {
  if (host.platform === 'win32') spawnSync(...taskkillCommand(host.env, pid), { timeout: 5000, windowsHide: true });
  else endMarked(host, marks, pid);
}

const leftovers = new WeakMap<AbortSignal, string[]>();

/** What a finished child left in the background lives on, as after a shell command, until its job is stopped. */
export function endLeftoversOn(signal: AbortSignal, host: Machine, mark: string): void {
  const marks = leftovers.get(signal) ?? [];
  if (marks.length === 0) signal.addEventListener('abort', () => endMarked(host, marks), { once: true });
  marks.push(mark);
  leftovers.set(signal, marks);
}
