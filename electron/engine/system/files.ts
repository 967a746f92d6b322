import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../../shared/errors';
import { isAbandoned } from './owner';
import { hasWindowsPaths, namesIn } from './paths';

/** Whether an error is what Windows says of a file that another program has open, or is deleting. */
export const isBusy = (error: unknown): boolean => ['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '');

const longestPauseMilliseconds = 6000;

/** Like `renamePatiently`, for any change that must be made in one turn. */
export function patiently<Result>(change: () => Result): Result {
  for (let pause = 20; ; pause *= 2) {
    try {
      return change();
    } catch (error) {
      if (!hasWindowsPaths || !isBusy(error) || pause > longestPauseMilliseconds) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Renames, waiting for up to 10 s on Windows, where a virus scanner holds on to fresh files. */
export async function renamePatiently(
  from: string,
  to: string,
  platform: NodeJS.Platform,
  move = rename,
): Promise<void> {
  for (let pause = 20; ; pause *= 2) {
    try {
      return await move(from, to);
    } catch (error) {
      if (platform !== 'win32' || !isBusy(error) || pause > longestPauseMilliseconds) throw error;
      await sleep(pause);
    }
  }
}

export const removeTree = (path: string): Promise<void> =>
  rm(path, { recursive: true, force: true, maxRetries: 8, retryDelay: 100 });

/** What dead processes left in `folder` under names that begin with `prefix`. */
export const abandonedIn = (folder: string, prefix = ''): string[] =>
  namesIn(folder)
    .filter((name) => name.startsWith(prefix) && isAbandoned(name.slice(prefix.length)))
    .map((name) => join(folder, name));

export async function sweepAbandoned(folder: string, prefix = ''): Promise<void> {
  await Promise.allSettled(abandonedIn(folder, prefix).map(removeTree));
}

/** Node leaves the path out of errors from an open file, such as a full disk's. */
export function withPath(error: unknown, path: string): unknown {
  return error instanceof Error && errorCode(error) ? Object.assign(error, { path, dest: undefined }) : error;
}
