import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { removeTree, renamePatiently, sweepAbandoned } from './files';
import { withLock } from './lock';
import { ownedName } from './owner';
import { isFolder } from './paths';
import type { Progress } from './tasks';

/** Gives `work` an empty folder under `parent`, and removes it afterwards. A later run clears up after a crash. */
export async function withScratch<Result>(parent: string, work: (scratch: string) => Promise<Result>): Promise<Result> {
  const scratch = join(parent, ownedName());
  await mkdir(scratch, { recursive: true });
  await sweepAbandoned(parent);
  try {
    return await work(scratch);
  } finally {
    await removeTree(scratch).catch(() => undefined);
  }
}

/** Gives a finished folder its final name. If lix or another Haft got there first, theirs stays. */
export async function publishFolder(staged: string, destination: string, platform: NodeJS.Platform): Promise<void> {
  if (isFolder(destination)) return;
  await mkdir(dirname(destination), { recursive: true });
  try {
    await renamePatiently(staged, destination, platform);
  } catch (error) {
    if (!isFolder(destination)) throw error;
  }
}

export interface InstallPlace {
  destination: string;
  /** On the destination's volume. */
  staging: string;
  /** Names the lock. */
  key: string;
  platform: NodeJS.Platform;
}

/** Lock, look again, fill a scratch folder, rename. So a folder with its final name is whole, and is fetched once. */
export function installOnce(
  place: InstallPlace,
  progress: Progress,
  fill: (scratch: string) => Promise<string>,
): Promise<void> {
  const { destination, staging, key, platform } = place;
  const install = async () => {
    if (isFolder(destination)) return;
    await withScratch(staging, async (scratch) => {
      const staged = await fill(scratch);
      progress.signal.throwIfAborted();
      await publishFolder(staged, destination, platform);
    });
  };
  const onWait = () => progress.step('Waiting for another Haft');
  return withLock(join(staging, `${key}.lock`), install, { signal: progress.signal, onWait });
}

/** Deletes by renaming first, so that a crash never leaves half a folder under its final name. */
export function discardFolder(folder: string, scratchParent: string, platform: NodeJS.Platform): Promise<void> {
  return withScratch(scratchParent, async (scratch) => {
    await renamePatiently(folder, join(scratch, 'discarded'), platform);
    // Here a failure is reported, which it is not when a scratch folder is cleared up.
    await removeTree(scratch);
  });
}
