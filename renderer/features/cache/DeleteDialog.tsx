import type { CacheEntry } from '../../../shared/contract/cache';
import { listWords } from '../../../shared/format';
import { call } from '../../app/engine';
import { notify, notifyFailure } from '../../app/notices';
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
  const reason = entries.find(({ keptBecause }) => keptBecause)?.keptBecause;
  const run = async () => {
    const { deleted, failures } = await call('cache.delete', { ids: entries.map(({ id }) => id), onlyUnused: isPrune });
    for (const failure of failures) notifyFailure(failure);
    notify({ tone: 'success', message: `Freed ${sizeOf(deleted)}.` });
    onClose();
  };
  return (
    <Dialog
      title={isPrune ? 'Prune the cache?' : 'Delete from the cache?'}
      description={
        users.length > 0
          ? `${listWords(users)} will have to download it again.`
          : `No project that Haft knows uses this.${isPrune ? ' It is unchanged, and can be downloaded again.' : ''}`
      }
      confirm={{ title: `Delete ${sizeOf(entries)}`, run, isDestructive: true }}
      onClose={onClose}
    >
      {reason && <Callout tone="warning" message={`${reason}.`} hint="Deleting it cannot be undone." />}
      <CacheTable title="To delete" entries={entries} />
    </Dialog>
  );
}
