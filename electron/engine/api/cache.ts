import type { cacheCalls } from '../../../shared/contract/cache';
import type { HandlersOf } from '../../../shared/contract/call';
import { deleteEntry, findEntries } from '../libraries/cache/delete';
import { listCache } from '../libraries/cache/inventory';
import { repairLibrary, verifyCache } from '../libraries/cache/verify';
import type { Session } from './session';

export function cacheHandlers({ context, projects }: Session): HandlersOf<typeof cacheCalls> {
  return {
    'cache.list': async () => ({ folder: context.layout.root, entries: await listCache(context) }),
    'cache.delete': async ({ ids, onlyUnused }) => {
      const entries = findEntries(await listCache(context, [], { withSizes: false }), ids);
      try {
        for (const entry of entries) if (entry.isPrunable || !onlyUnused) await deleteEntry(context, entry);
      } finally {
        projects.refreshAllSoon();
      }
    },
    'cache.verify': () => verifyCache(context),
    'cache.repair': ({ id }) => repairLibrary(context, id),
  };
}
