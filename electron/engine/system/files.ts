import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../../../shared/errors';
import { isAbandoned, ownedName } from './owner';
import { hasWindowsPaths, namesIn, realPath } from './paths';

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

/** Removes what dead processes left in `folder` under names that begin with `prefix`. */
export async function sweepAbandoned(folder: string, prefix = ''): Promise<void> {
  const abandoned = namesIn(folder).filter((name) => name.startsWith(prefix) && isAbandoned(name.slice(prefix.length)));
  await Promise.allSettled(abandoned.map((name) => removeTree(join(folder, name))));
}

/** Node leaves the path out of errors from an open file, such as a full disk's. */
export function withPath(error: unknown, path: string): unknown {
  return error instanceof Error && errorCode(error) ? Object.assign(error, { path, dest: undefined }) : error;
}

/** Replaces a file so that a crash or a full disk leaves either the old contents or the new. It keeps its owner and mode. */
export async function writeAtomically(
  file: string,
  contents: string | Uint8Array,
  platform: NodeJS.Platform,
  mode?: number,
): Promise<void> {
  const target = realPath(file);
  const prefix = `.${basename(target)}.`;
  const draft = join(dirname(target), prefix + ownedName());
  try {
    await mkdir(dirname(target), { recursive: true });
    await sweepAbandoned(dirname(target), prefix);
    const previous = await stat(target).catch(() => undefined);
    const handle = await open(draft, 'wx', mode ?? previous?.mode);
    try {
      // Some file systems have no owners or modes, and only root may give a file away.
      if (previous && mode === undefined) {
        await handle
          .chown(previous.uid, previous.gid)
          .catch(() => handle.chown(-1, previous.gid).catch(() => undefined));
        await handle.chmod(previous.mode).catch(() => undefined);
      }
      await handle.writeFile(contents);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await renamePatiently(draft, target, platform);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw withPath(error, file);
  }
}
