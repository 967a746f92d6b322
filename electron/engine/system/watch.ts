import { type FSWatcher, watch } from 'node:fs';
import { errorCode } from '../../../shared/errors';

export interface FolderWatch {
  folder: string;
  /** Which entries matter. By default all do. */
  accepts?(name: string): boolean;
}

const longestDelayMilliseconds = 500;

/**
 * Watches the direct entries of some folders, at one system watch a folder however many files they hold.
 * The watches are made anew after each change, since git replaces whole folders.
 */
export function watchFolders(
  list: () => FolderWatch[],
  onChange: () => void,
  { onRefusal, quietMilliseconds = 30 }: { onRefusal?(): void; quietMilliseconds?: number } = {},
) {
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  let firstChangeAt = 0;

  const noteChange = () => {
    if (!timer) firstChangeAt = Date.now();
    else if (Date.now() - firstChangeAt > longestDelayMilliseconds) return;
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      arm();
      onChange();
    }, quietMilliseconds);
  };

  const arm = () => {
    const previous = watchers;
    watchers = list().flatMap(({ folder, accepts }) => {
      try {
        const listener = (_: string, name: string | null) => (!name || !accepts || accepts(name)) && noteChange();
        return watch(folder, { persistent: false }, listener).on('error', noteChange);
      } catch (error) {
        if (['ENOSPC', 'EMFILE'].includes(errorCode(error) ?? '')) onRefusal?.();
        // Otherwise it is not there yet, and its parent's watch will tell.
        return [];
      }
    });
    for (const watcher of previous) watcher.close();
  };

  arm();
  return {
    renew: arm,
    close() {
      clearTimeout(timer);
      for (const watcher of watchers) watcher.close();
    },
  };
}
