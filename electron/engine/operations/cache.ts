import type { Deletion } from '../../../shared/contract/cache';
import { deleteEntries, findEntries } from '../install/inventory/delete';
import { listCache } from '../install/inventory/inventory';
import type { Context } from '../storage/context';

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
