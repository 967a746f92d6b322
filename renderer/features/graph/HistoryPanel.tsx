import { useEffect } from 'react';
import type { PinDiff } from '../../../shared/pins/changes';
import { changeCount } from '../../../shared/pins/changes';
import type { ProjectProps } from '../../app/feature';
import { type Loaded, useCall } from '../../app/use-call';
import { useProjectRevision } from '../../state/use-graph';
import { BlankSlate, Loading } from '../../ui/BlankSlate';
import { Callout } from '../../ui/Callout';
import { ChangeList } from './ChangeList';
import { useGraphView } from './store';

const dateFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

const dayOf = (date: string) => (Number.isNaN(Date.parse(date)) ? '' : dateFormat.format(new Date(date)));

function CommitChanges({ project, diff }: { project: string; diff: Loaded<PinDiff> }) {
  if (diff.failure) return <Callout {...diff.failure} />;
  if (!diff.value) return null;
  if (changeCount(diff.value) === 0) return <p className="picker-note">Only comments, layout or line ends changed.</p>;
  return <ChangeList project={project} diff={diff.value} />;
}

export function HistoryPanel({ project, diff }: ProjectProps & { diff: Loaded<PinDiff> }) {
  const { commit: chosen, historyOf } = useGraphView();
  const { value: commits, failure } = useCall(
    'git.history',
    { project: project.path, library: historyOf },
    useProjectRevision(project),
  );
  useEffect(() => {
    if (commits)
      useGraphView.setState(({ commit }) => ({ commit: commits.find(({ id }) => id === commit?.id) ?? commits[0] }));
  }, [commits]);
  const names = [...new Set([...project.libraries.map(({ name }) => name), ...(historyOf ? [historyOf] : [])])];
  return (
    <aside className="side-panel" aria-label="History">
      <div className="side-head has-rule">
        <h2 className="grow">Commits</h2>
        <select
          className="input history-of"
          aria-label="History of"
          value={historyOf ?? ''}
          onChange={({ target }) => useGraphView.setState({ historyOf: target.value || undefined })}
        >
          <option value="">All pins</option>
          {names.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </select>
      </div>
      {failure && <BlankSlate title="There is no history" text={`${failure.message} ${failure.hint ?? ''}`} />}
      {!failure && !commits && <Loading />}
      {commits?.length === 0 && (
        <BlankSlate
          title="No commit yet"
          text={`Commit ${historyOf ? `the pin of ${historyOf}` : '`.haxerc` and `haxe_libraries`'}, and each later change is listed here.`}
        />
      )}
      {commits && commits.length > 0 && (
        <ol className="scroll" aria-label="Commits">
          {commits.map((commit) => (
            <li key={commit.id} className="commit">
              <button
                type="button"
                aria-current={commit.id === chosen?.id || undefined}
                title={commit.touched.join(', ')}
                onClick={() => useGraphView.setState({ commit, selected: undefined })}
              >
                <b className="truncate">{commit.subject}</b>
                <span className="muted small truncate">
                  {commit.id.slice(0, 7)} · {commit.author} · {dayOf(commit.date)}
                </span>
              </button>
              {commit.id === chosen?.id && <CommitChanges project={project.path} diff={diff} />}
            </li>
          ))}
        </ol>
      )}
    </aside>
  );
}
