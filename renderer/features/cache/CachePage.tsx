import { Brush, ShieldCheck, Trash2 } from 'lucide-react';
import { useEffect, useState } from 'react';
import { type CacheEntry, pruneWarning, type Verification } from '../../../shared/contract/cache';
import { count, formatBytes, listWords } from '../../../shared/format';
import { call } from '../../app/engine';
import { attempt, notify } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { BlankSlate, Loading } from '../../ui/BlankSlate';
import { Button, IconButton } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { useCacheRequest } from './store';

const headings = { haxe: 'Compilers', neko: 'Neko', library: 'Libraries' } as const;

const sizeOf = (entries: CacheEntry[]) => formatBytes(entries.reduce((sum, { bytes }) => sum + bytes, 0));
const usersOf = ({ usedBy }: CacheEntry) => usedBy.map((folder) => folder.split(/[\\/]/).at(-1) ?? folder);

function Entries({
  title,
  entries,
  onDelete,
}: {
  title: string;
  entries: CacheEntry[];
  onDelete?(entry: CacheEntry): void;
}) {
  return (
    <div className="box">
      <table className="table cache-table" aria-label={title}>
        <thead>
          <tr>
            <th>{title}</th>
            <th>Source</th>
            {onDelete && <th>Used by</th>}
            <th className="cache-size">Size</th>
            {onDelete && (
              <th className="cache-action">
                <span className="visually-hidden">Delete</span>
              </th>
            )}
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => (
            <tr key={entry.id} title={entry.path}>
              <td>
                <b>{entry.name}</b> {entry.version}
              </td>
              <td className="muted">{entry.source}</td>
              {onDelete && (
                <td className={entry.usedBy.length > 0 ? undefined : 'muted'}>
                  {usersOf(entry).join(', ') || 'No known project'}
                </td>
              )}
              <td className="cache-size muted">{formatBytes(entry.bytes)}</td>
              {onDelete && (
                <td className="cache-action">
                  <IconButton
                    icon={Trash2}
                    label={`Delete ${entry.name} ${entry.version}`}
                    onClick={() => onDelete(entry)}
                  />
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function DeleteDialog({ entries, isPrune, onClose }: { entries: CacheEntry[]; isPrune: boolean; onClose(): void }) {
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
      <Entries title="To delete" entries={entries} />
    </Dialog>
  );
}

function Verdict({ result, onRepair }: { result: Verification; onRepair(id: string): void }) {
  const unrecorded = result.unrecorded > 0 ? `${result.unrecorded} that lix installed cannot be checked.` : undefined;
  if (result.damaged.length === 0)
    return (
      <Callout
        tone="success"
        message={`Checked ${count(result.checked, 'library', 'libraries')}: no file has changed.`}
        hint={unrecorded}
      />
    );
  return result.damaged.map(({ id, changed, missing }) => {
    const files = [...changed.map((file) => `${file} has changed`), ...missing.map((file) => `${file} is missing`)];
    return (
      <Callout
        key={id}
        message={`${id} is damaged.`}
        hint={`${files.slice(0, 3).join('; ')}${files.length > 3 ? `; and ${files.length - 3} more` : ''}.`}
      >
        <Button onClick={() => onRepair(id)}>Repair</Button>
      </Callout>
    );
  });
}

export default function CachePage() {
  const { value, failure, reload } = useCall('cache.list', {});
  const [deleting, setDeleting] = useState<{ entries: CacheEntry[]; isPrune: boolean }>();
  const [verification, setVerification] = useState<Verification>();
  const [isBusy, setBusy] = useState(false);
  const verify = async (repairId?: string) => {
    setBusy(true);
    if (repairId) await attempt(call('cache.repair', { id: repairId }));
    setVerification(await attempt(call('cache.verify', {})));
    setBusy(false);
  };
  const unused = value?.entries.filter(({ isPrunable }) => isPrunable) ?? [];
  const { request } = useCacheRequest();
  useEffect(() => {
    if (!request || !value) return;
    useCacheRequest.setState({ request: undefined });
    if (request === 'verify') verify();
    else if (unused.length > 0) setDeleting({ entries: unused, isPrune: true });
    else notify({ tone: 'success', message: 'Nothing in the cache is unused.' });
  });
  if (failure)
    return (
      <BlankSlate title="The cache could not be read" text={`${failure.message} ${failure.hint ?? ''}`}>
        <Button onClick={reload}>Try again</Button>
      </BlankSlate>
    );
  if (!value) return <Loading text="Measuring the cache…" />;
  const { entries, folder } = value;

  const closeDialog = () => {
    setDeleting(undefined);
    reload();
  };
  return (
    <div className="scroll">
      <div className="page">
        <div className="row">
          <div className="grow">
            <h1>Cache</h1>
            <p className="muted small prose">
              {sizeOf(entries)} in {shortPath(folder)}, shared with lix
            </p>
          </div>
          <Button
            icon={ShieldCheck}
            isBusy={isBusy}
            disabledReason={entries.length === 0 && 'The cache is empty'}
            onClick={() => verify()}
          >
            Verify
          </Button>
          <Button
            icon={Brush}
            disabledReason={unused.length === 0 && 'Nothing is unused'}
            onClick={() => setDeleting({ entries: unused, isPrune: true })}
          >
            Prune unused…
          </Button>
        </div>
        {verification && <Verdict result={verification} onRepair={verify} />}
        {entries.length === 0 && (
          <BlankSlate
            title="The cache is empty"
            text="Open a project and use Download all. Its compiler and libraries are then listed here."
          />
        )}
        {Object.entries(headings).map(([kind, title]) => {
          const own = entries.filter((entry) => entry.kind === kind);
          return (
            own.length > 0 && (
              <Entries
                key={kind}
                title={title}
                entries={own}
                onDelete={(entry) => setDeleting({ entries: [entry], isPrune: false })}
              />
            )
          );
        })}
        {deleting && <DeleteDialog {...deleting} onClose={closeDialog} />}
      </div>
    </div>
  );
}
