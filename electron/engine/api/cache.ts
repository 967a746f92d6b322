import type { cacheCalls } from '../../../shared/contract/cache';
import type { HandlersOf } from '../../../shared/contract/call';
import { deleteEntries, findEntries } from '../install/inventory/delete';
import { listCache } from '../install/inventory/inventory';
import { repairLibrary, verifyCache } from '../install/inventory/verify';
import type { Session } from './session';

export function cacheHandlers({ context, projects }: Session): HandlersOf<typeof cacheCalls> {
  return {
    'cache.list': async () => ({ folder: context.layout.root, ...(await listCache(context)) }),
    'cache.delete': async ({ ids, onlyUnused }) => {
      const { entries } = await listCache(context, [], findEntries(context.layout, ids));
      const chosen = entries.filter(({ isPrunable }) => isPrunable || !onlyUnused);
      return deleteEntries(context, chosen).finally(() => projects.refreshAllSoon());
    },
    'cache.verify': () => verifyCache(context),
    'cache.repair': ({ id }) => repairLibrary(context, id),
  };
}
