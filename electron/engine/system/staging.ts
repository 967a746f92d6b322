import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { removeTree, renamePatiently, sweepAbandoned } from './files';
import { ownedName } from './owner';
import { isFolder } from './paths';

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

/** Deletes by renaming first, so that a crash never leaves half a folder under its final name. */
export function discardFolder(folder: string, scratchParent: string, platform: NodeJS.Platform): Promise<void> {
  return withScratch(scratchParent, async (scratch) => {
    await renamePatiently(folder, join(scratch, 'discarded'), platform);
    // Here a failure is reported, which it is not when a scratch folder is cleared up.
    await removeTree(scratch);
  });
}
