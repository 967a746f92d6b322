import { Copy } from 'lucide-react';
import { useCallback, useMemo, useState } from 'react';
import { unifiedDiff } from '../../../shared/changes/line-diff';
import { changelogSourceWords } from '../../../shared/changes/words';
import type { ChangedFile } from '../../../shared/contract/inside';
import { count } from '../../../shared/format';
import { call } from '../../app/engine';
import { copyText } from '../../app/notices';
import type { Loaded } from '../../app/use-call';
import { useCall } from '../../app/use-call';
import { cancelJob } from '../../state/jobs';
import { FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { SearchField, Segmented } from '../../ui/Field';
import { ChangelogView } from './ChangelogView';
import { SourceView } from './SourceView';
import type { Shown } from './store';
import { closeChanges } from './store';
import './changes.css';

function closing(project: string) {
  return () => {
    cancelJob('changes', project);
    closeChanges();
  };
}

function Waiting({ failure, reload }: Pick<Loaded<unknown>, 'failure' | 'reload'>) {
  return failure ? (
    <FailedSlate title="Cannot compare" failure={failure} onRetry={reload} />
  ) : (
    <Loading text="Fetching and comparing…" />
  );
}

function VersionsDialog({ project, name, from, to }: Extract<Shown, { kind: 'versions' }>) {
  const loaded = useCall('changes.compare', { project, name, from, to });
  const [chosen, choose] = useState<string>();
  const changes = loaded.isLoading ? undefined : loaded.value;
  const id = changes?.id ?? 0;
  const read = useCallback((path: string) => call('changes.file', { project, id, path }), [project, id]);
  const tab = chosen ?? (changes?.changelog.entries.length === 0 && changes.files.length > 0 ? 'source' : 'changelog');
  const [filter, setFilter] = useState('');
  return (
    <Dialog
      title={changes ? `${name} ${changes.from} → ${changes.to}` : `What changed in ${name}`}
      description={
        changes?.isBackwards
          ? 'This goes back, so what the changelog lists is lost.'
          : 'What its authors wrote, and what differs in its files.'
      }
      onClose={closing(project)}
    >
      <div className="inside">
        {changes ? (
          <>
            <div className="row">
              <Segmented
                label="What to show"
                value={tab}
                options={{ changelog: 'Changelog', source: `Source (${count(changes.files.length, 'file')})` }}
                onChange={(next) => choose(next)}
              />
              <span className="grow muted small truncate">
                {tab === 'changelog' && changes.changelog.entries.length > 0 && changelogSourceWords(changes.changelog)}
              </span>
              <SearchField
                label={tab === 'source' ? 'Filter the files' : 'Find in the changelog'}
                value={filter}
                onChange={setFilter}
              />
            </div>
            {tab === 'changelog' ? (
              <ChangelogView changelog={changes.changelog} filter={filter} />
            ) : (
              <SourceView files={changes.files} filter={filter} read={read} />
            )}
          </>
        ) : (
          <Waiting {...loaded} />
        )}
      </div>
    </Dialog>
  );
}

function PatchDialog({ project, name }: Shown) {
  const loaded = useCall('patch.read', { project, name });
  const patch = loaded.value;
  const files = useMemo(
    () =>
      (patch?.files ?? []).map(
        ({ path, before }): ChangedFile => ({ path, kind: before === undefined ? 'added' : 'changed', isUsed: false }),
      ),
    [patch],
  );
  const read = useCallback(async (path: string) => patch?.files.find((file) => file.path === path) ?? {}, [patch]);
  const copy = () => copyText(patch?.files.map((file) => unifiedDiff(file.path, file)).join('') ?? '', 'the diff');
  return (
    <Dialog
      title={`The patch of ${name}`}
      description={`What this project has changed in ${name} ${patch?.version ?? ''}. The diff can be sent to its authors.`}
      footer={
        <Button icon={Copy} disabledReason={files.length === 0 && 'There is no edit yet'} onClick={copy}>
          Copy as a diff
        </Button>
      }
      onClose={closing(project)}
    >
      <div className="inside">
        {patch ? <SourceView files={files} filter="" read={read} /> : <Waiting {...loaded} />}
      </div>
    </Dialog>
  );
}

export default function ChangesDialog(shown: Shown) {
  return shown.kind === 'patch' ? <PatchDialog {...shown} /> : <VersionsDialog {...shown} />;
}
