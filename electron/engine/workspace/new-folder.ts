import { lstatSync } from 'node:fs';
import { mkdir, rmdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { removeTree, renamePatiently, sweepAbandoned } from '../system/files';
import { ownedName } from '../system/owner';
import { ancestors, isFolder, namesIn } from '../system/paths';

const draftPrefix = '.unfinished-';

/** What a file manager leaves in a folder that its user would call empty. */
const isLitter = (name: string) => /^(\.DS_Store|Thumbs\.db|desktop\.ini)$/.test(name);

export function requireEmpty(folder: string, except?: string): void {
  const isTaken = isFolder(folder)
    ? namesIn(folder).some((name) => name !== except && !isLitter(name))
    : lstatSync(folder, { throwIfNoEntry: false });
  if (isTaken)
    throw new HaftError('folder-exists', `${folder} already exists and is not empty.`, 'Choose another name.');
}

/** Runs `work`, and if that fails takes away the folders that had to be made for it, as far as they are empty. */
export async function withFolder<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const absent = ancestors(folder).filter((path) => !isFolder(path));
  try {
    await mkdir(folder, { recursive: true });
    return await work();
  } catch (error) {
    for (const path of absent) await rmdir(path).catch(() => undefined);
    throw error;
  }
}

/** Fills a folder that is absent or empty. Its contents appear only once `fill` has succeeded. */
export async function fillNewFolder(
  folder: string,
  platform: NodeJS.Platform,
  fill: (draft: string) => Promise<void>,
): Promise<void> {
  // A folder that exists stays the same folder: a terminal may be in it.
  const place = isFolder(folder) ? folder : dirname(folder);
  await sweepAbandoned(place, draftPrefix);
  requireEmpty(folder);
  await withFolder(place, async () => {
    const draft = join(place, draftPrefix + ownedName());
    try {
      await mkdir(draft);
      await fill(draft);
      requireEmpty(folder, basename(draft));
      if (!isFolder(folder)) await renamePatiently(draft, folder, platform);
      else for (const name of namesIn(draft)) await renamePatiently(join(draft, name), join(folder, name), platform);
    } finally {
      await removeTree(draft);
    }
  });
}
