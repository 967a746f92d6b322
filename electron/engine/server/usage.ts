import { readFile } from 'node:fs/promises';
import { windowsProgram } from '../system/host';
import { captureProcess } from '../system/process';
import type { LocalHost } from '../toolchain/environment';

export interface Usage {
  memoryBytes: number;
  /** Only good for telling whether the process has worked since it was last read. */
  processorTime: string;
}

/** Reads `ps -o rss=,time=`, or on Windows a row of `tasklist /v /fo csv`. */
export function parseUsage(platform: NodeJS.Platform, text: string): Usage | undefined {
  const cells = platform === 'win32' ? text.trim().split('","') : text.trim().split(/\s+/);
  const [memory, processorTime] = platform === 'win32' ? [cells[4], cells[7]] : cells;
  const kilobytes = Number(memory?.replace(/\D/g, ''));
  return kilobytes && processorTime ? { memoryBytes: kilobytes * 1024, processorTime } : undefined;
}

async function askSystem(host: LocalHost, pid: number): Promise<Usage | undefined> {
  if (host.platform === 'linux') {
    const [stat, status] = await Promise.all(
      ['stat', 'status'].map((name) => readFile(`/proc/${pid}/${name}`, 'utf8')),
    );
    const times = stat?.slice(stat.lastIndexOf(')')).split(' ').slice(12, 16);
    return parseUsage('linux', `${/VmRSS:\s*(\d+)/.exec(status ?? '')?.[1]} ${times}`);
  }
  const tasklist = windowsProgram(host.env, 'tasklist.exe');
  const command =
    host.platform === 'win32'
      ? { program: tasklist, args: ['/fi', `PID eq ${pid}`, '/v', '/nh', '/fo', 'csv'] }
      : { program: '/bin/ps', args: ['-o', 'rss=,time=', '-p', String(pid)] };
  const { stdout } = await captureProcess(host, { ...command, cwd: host.home, env: host.env });
  return parseUsage(host.platform, stdout.toString());
}

/** Asks the system, because the compiler's own `server/memory` is slow and can crash Haxe 4.3. */
export const usageOf = (host: LocalHost, pid: number): Promise<Usage | undefined> =>
  askSystem(host, pid).catch(() => undefined);
