import { dirname, join } from 'node:path';
import type { Context } from '../../project/context';
import { renamePatiently } from '../../system/files';
import { isFolder, isInside } from '../../system/paths';
import { publishFolder, withScratch } from '../../system/staging';

/** Runs `fetch` as if these folders of the cache were missing. Each that it does not bring back is restored. */
export async function fetchAgain<Result>(
  context: Context,
  folders: readonly string[],
  fetch: () => Promise<Result>,
): Promise<Result> {
  const { layout, host } = context;
  const [folder, ...others] = folders.filter(isFolder);
  if (!folder) return fetch();
  return withScratch(
    isInside(layout.cache, dirname(folder)) ? layout.cacheRecords : layout.staging,
    async (scratch) => {
      const kept = join(scratch, 'kept');
      await renamePatiently(folder, kept, host.platform);
      try {
        return await fetchAgain(context, others, fetch);
      } finally {
        await publishFolder(kept, folder, host.platform);
      }
    },
  );
}
