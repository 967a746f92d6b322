import { statSync } from 'node:fs';
import type { Deletion } from '../../../shared/contract/cache';
import { compileCacheOf, withCompileCache } from '../build/cpp/compile-cache';
import { deleteEntries, findEntries } from '../install/inventory/delete';
import { listCache } from '../install/inventory/inventory';
import type { Context } from '../storage/context';
import { removeTree } from '../system/files';
import { walk } from '../system/walk';
import type { Operation } from './context';

export { repairLibrary, verifyCache } from '../install/inventory/damage';
export { listCache } from '../install/inventory/inventory';

/** With `onlyUnused`, an entry that has been used or edited since it was listed stays. */
export async function deleteFromCache(
  context: Context,
  { ids, onlyUnused }: { ids: string[]; onlyUnused?: boolean },
): Promise<Deletion> {
  const { entries } = await listCache(context, [], findEntries(context.layout, ids));
  return deleteEntries(
    context,
    entries.filter(({ isPrunable }) => isPrunable || !onlyUnused),
  );
}

export function compileCacheBytes({ layout }: Context): number {
  const { files } = walk(compileCacheOf(layout), { enters: () => true, takes: () => true });
  return files.reduce((sum, file) => sum + (statSync(file, { throwIfNoEntry: false })?.size ?? 0), 0);
}

/** It waits for a C++ build that is under way. */
export const clearCompileCache: Operation<undefined, void> = ({ layout }, _, job) =>
  withCompileCache(layout, () => removeTree(compileCacheOf(layout)), job);
