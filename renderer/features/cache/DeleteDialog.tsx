import { type CacheEntry, pruneWarning } from '../../../shared/contract/cache';
import { listWords } from '../../../shared/format';
import { call } from '../../app/engine';
import { notify } from '../../app/notices';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';

import { CacheTable, sizeOf, usersOf } from './CacheTable';

export function DeleteDialog({
  entries,
  isPrune,
  onClose,
}: {
  entries: CacheEntry[];
  isPrune: boolean;
  onClose(): void;
}) {
  const users = [...new Set(entries.flatMap(usersOf))];
  const run = async () => {
    await call('cache.delete', { ids: entries.map(({ id }) => id), onlyUnused: isPrune });
    notify({ tone: 'success', message: `Freed ${sizeOf(entries)}.` });
    onClose();
  };
  return (
    <Dialog
      title={isPrune ? 'Prune the cache?' : 'Delete from the cache?'}
      description={
        users.length > 0
          ? `${listWords(users)} will have to download it again.`
          : 'No project that Haft knows uses this.'
      }
      confirm={{ title: `Delete ${sizeOf(entries)}`, run, isDestructive: true }}
      onClose={onClose}
    >
      <Callout
        tone="warning"
        message={pruneWarning}
        hint={
          entries.some(({ source }) => source === 'nightly')
            ? 'An old nightly may no longer be on the server.'
            : undefined
        }
      />
      <CacheTable title="To delete" entries={entries} />
    </Dialog>
  );
}
