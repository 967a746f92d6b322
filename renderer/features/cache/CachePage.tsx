import { Brush, Cpu, HardDrive, ShieldCheck } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { CacheEntry, Verification } from '../../../shared/contract/cache';
import { formatBytes } from '../../../shared/format';
import { call } from '../../app/engine';
import { attempt, notify } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { ActionCard } from '../../ui/ActionCard';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { CacheTable, sizeOf } from './CacheTable';
import { DeleteDialog } from './DeleteDialog';
import { useCacheRequest } from './store';
import { Verdict } from './Verdict';

const headings = { haxe: 'Compilers', neko: 'Neko', library: 'Libraries' } as const;

export default function CachePage() {
  const { value, failure, reload } = useCall('cache.list', {});
  const [deleting, setDeleting] = useState<{ entries: CacheEntry[]; isPrune: boolean }>();
  const [verification, setVerification] = useState<Verification>();
  const [isBusy, setBusy] = useState(false);
  const verify = async (repairId?: string) => {
    setBusy(true);
    if (repairId) await attempt(call('cache.repair', { id: repairId }).then(reload));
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
    else notify({ tone: 'success', message: 'There is nothing to prune.' });
  });
  if (failure) return <FailedSlate title="The cache could not be read" failure={failure} onRetry={reload} />;
  if (!value) return <Loading text="Measuring the cache…" />;
  const { entries, unread, folder } = value;
  const kept = entries.filter(({ keptBecause }) => keptBecause);
  const deleteOne = (entry: CacheEntry) => setDeleting({ entries: [entry], isPrune: false });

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
            disabledReason={unused.length === 0 && 'There is nothing to prune'}
            onClick={() => setDeleting({ entries: unused, isPrune: true })}
          >
            Prune unused…
          </Button>
        </div>
        {verification && <Verdict result={verification} onRepair={verify} />}
        {entries.length === 0 && (
          <BlankSlate
            icon={HardDrive}
            title="The cache is empty"
            text="Open a project and use Download all. Its compiler and libraries are then listed here."
          />
        )}
        {Object.entries(headings).map(([kind, title]) => {
          const own = entries.filter((entry) => entry.kind === kind && !entry.keptBecause);
          return own.length > 0 && <CacheTable key={kind} title={title} entries={own} onDelete={deleteOne} />;
        })}
        {value.cppBytes > 0 && (
          <ActionCard
            icon={Cpu}
            title={`Compiled C++: ${formatBytes(value.cppBytes)}`}
            text="hxcpp reuses it in every project, and keeps it under 1 GB."
          >
            <Button
              aria-label="Clear the compiled C++"
              onClick={() => attempt(call('cache.clearCpp', {}).then(reload))}
            >
              Clear
            </Button>
          </ActionCard>
        )}
        {kept.length > 0 && (
          <>
            <CacheTable title="Unused, but not pruned" note="Why" entries={kept} onDelete={deleteOne} />
            {unread.map(({ project, part, message, hint }) => (
              <Callout
                key={message}
                tone="warning"
                message={message}
                hint={part === 'all' ? 'If it is gone for good, forget it.' : hint}
              >
                {part === 'all' && (
                  <Button onClick={() => attempt(call('home.forget', { path: project }).then(reload))}>
                    Forget it
                  </Button>
                )}
              </Callout>
            ))}
          </>
        )}
        {deleting && <DeleteDialog {...deleting} onClose={closeDialog} />}
      </div>
    </div>
  );
}
