import { mkdir } from 'node:fs/promises';
import { dirname, join, relative } from 'node:path';
import { listSome } from '../../../shared/format';
import type { Context } from '../storage/context';
import type { Layout } from '../storage/layout';
import { removeTree, renamePatiently } from '../system/files';
import { isFolder } from '../system/paths';
import { publishFolder } from '../system/staging';
import { editedFiles, isToolFolder, recordOf } from './edits';

/** Each is on the volume of what it holds, so that setting aside is one rename. */
export const setAsideFolders = ({ cacheRecords, root }: Layout) => ({
  libraries: join(cacheRecords, 'set-aside'),
  tools: join(root, '.haft', 'set-aside'),
});

const nameOf = (layout: Layout, folder: string) =>
  relative(isToolFolder(layout, folder) ? layout.root : layout.cache, folder);

function placeAside(layout: Layout, folder: string): string {
  const { libraries, tools } = setAsideFolders(layout);
  const name = nameOf(layout, folder)
    .replace(/[^\w.]+/g, '-')
    .slice(0, 80);
  return join(
    isToolFolder(layout, folder) ? tools : libraries,
    `${name}-${new Date().toISOString().replace(/[-:.]/g, '')}`,
  );
}

/**
 * Runs `fetch` as if these folders of the cache were missing. Each that it does not bring back is restored. One that it
 * replaces is deleted only if nothing in it would be lost.
 */
export async function fetchAgain<Result>(
  context: Context,
  folders: readonly string[],
  fetch: () => Promise<Result>,
): Promise<Result> {
  const { layout, host, events } = context;
  const [folder, ...others] = folders.filter(isFolder);
  if (!folder) return fetch();
  const before = recordOf(layout, folder);
  const aside = placeAside(layout, folder);
  await mkdir(dirname(aside), { recursive: true });
  await renamePatiently(folder, aside, host.platform);
  try {
    return await fetchAgain(context, others, fetch);
  } finally {
    if (isFolder(folder)) {
      // What lix downloaded has no record, so it is compared with its successor.
      const record = before && !before.isOnlyCopy ? before : recordOf(layout, folder);
      const edited = await editedFiles(aside, record ?? { files: {} });
      const message = `The old copy of ${nameOf(layout, folder)} differed in ${listSome(edited)}, so it was set aside as ${aside}.`;
      const hint = 'Take what you need from it. It stays in the list of the cache until you delete it.';
      if (edited.length > 0) events.emit('warning', { code: 'set-aside', message, hint });
      else await removeTree(aside);
    } else await publishFolder(aside, folder, host.platform);
  }
}
