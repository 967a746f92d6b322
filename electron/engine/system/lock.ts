import { mkdirSync, renameSync, rmdirSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../../shared/errors';
import { patiently, sweepAbandoned } from './files';
import { isAbandoned, ownedName } from './owner';
import { isFolder, namesIn } from './paths';

const heartbeatMilliseconds = 5000;
// For an owner on another machine, or one whose process id has been given to another program.
const silenceMilliseconds = 60_000;

function tryToTake(lock: string, ticket: string): boolean {
  const draft = join(dirname(lock), ticket);
  mkdirSync(draft, { recursive: true });
  try {
    writeFileSync(join(draft, ticket), '');
    // Windows refuses in the same words while the last owner is deleting the lock, and while a scanner reads the draft.
    return patiently(() => {
      try {
        renameSync(draft, lock);
        return true;
      } catch (error) {
        if (['ENOTEMPTY', 'EEXIST'].includes(errorCode(error) ?? '') || isFolder(lock)) return false;
        throw error;
      }
    });
  } finally {
    patiently(() => rmSync(draft, { recursive: true, force: true }));
  }
}

function release(lock: string, tickets: string[]): void {
  for (const ticket of tickets) patiently(() => rmSync(join(lock, ticket), { force: true }));
  try {
    rmdirSync(lock);
  } catch {
    // Someone else holds it now.
  }
}

function isStale(lock: string, ticket: string): boolean {
  const touched = patiently(() => statSync(join(lock, ticket), { throwIfNoEntry: false }))?.mtimeMs ?? 0;
  return isAbandoned(ticket) || Date.now() - touched > silenceMilliseconds;
}

/**
 * Runs `work` while holding a lock between processes. The lock is a folder with one ticket, named after its owner, so
 * a killed owner's lock is taken over at once, and removing a ticket by name can never release a newer owner's lock.
 */
export async function withLock<Result>(
  lock: string,
  work: () => Promise<Result>,
  { signal, onWait }: { signal?: AbortSignal; onWait?: () => void } = {},
): Promise<Result> {
  const ticket = ownedName();
  while (!tryToTake(lock, ticket)) {
    const stale = namesIn(lock).filter((held) => isStale(lock, held));
    release(lock, stale);
    if (stale.length > 0) continue;
    onWait?.();
    await sleep(25, undefined, { signal });
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(join(lock, ticket), new Date(), new Date());
    } catch {
      // The folder was removed under us; the work will find that out itself.
    }
  }, heartbeatMilliseconds).unref();
  try {
    await sweepAbandoned(dirname(lock));
    return await work();
  } finally {
    clearInterval(heartbeat);
    release(lock, [ticket]);
  }
}
