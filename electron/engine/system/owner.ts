import { hostname } from 'node:os';
import { errorCode } from '../../../shared/errors';

const machine = () =>
  hostname()
    .replace(/[^a-z0-9]/gi, '')
    .slice(0, 12);

/** A unique file name that records which process made it. */
export const ownedName = (): string => `haft-${process.pid}-${machine()}-${Math.random().toString(36).slice(2, 10)}`;

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Whether a name from `ownedName` belongs to a process of this machine that has ended. */
export function isAbandoned(name: string): boolean {
  const [, pid, owner] = /^haft-(\d+)-([a-z0-9]*)-[a-z0-9]+$/i.exec(name) ?? [];
  return pid !== undefined && owner === machine() && !isRunning(Number(pid));
}
