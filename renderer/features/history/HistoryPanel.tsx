import { useEffect, useState } from 'react';
import { formatDuration } from '../../../shared/format';
import { on } from '../../app/engine';
import type { ProjectProps } from '../../app/feature';
import { shortcutLabel } from '../../app/shortcuts';
import { useCall } from '../../app/use-call';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { ResultRow, WarmMark } from '../build/public';
import { LogBuffer, LogView } from '../log/public';
import { usePastLog } from './PastLogTools';

function when(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return isToday
    ? date.toLocaleTimeString()
    : date.toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'short' });
}

export default function HistoryPanel({ project: { path: project } }: ProjectProps) {
  const [recorded, setRecorded] = useState(0);
  const [chosen, setChosen] = useState<number>();
  useEffect(() => on('build.recorded', () => setRecorded((count) => count + 1)), []);
  const { value: builds, failure, reload } = useCall('build.history', { project }, recorded);
  const shown = builds?.find(({ id }) => id === chosen) ?? builds?.[0];
  const { value: lines } = useCall('build.pastLog', shown && { project, id: shown.id }, recorded);
  const buffer = usePastLog();
  useEffect(() => {
    const past = new LogBuffer();
    past.append(lines ?? []);
    usePastLog.setState(past, true);
  }, [lines]);
  if (failure) return <FailedSlate title="The history could not be read" failure={failure} onRetry={reload} />;
  if (!builds) return <Loading />;
  if (!shown) {
    const text = `Press ${shortcutLabel('Mod+B')} to compile. Recent results are kept here, with their logs and times.`;
    return <BlankSlate title="No history yet" text={text} />;
  }
  return (
    <div className="split-panel">
      <ul aria-label="Recent results">
        {builds.map(({ id, state, configuration, file, target, action, startedAt, isWarm, milliseconds = 0 }) => (
          <ResultRow key={id} state={state} isCurrent={id === shown.id} onClick={() => setChosen(id)}>
            <span className="muted">{when(startedAt)}</span>
            <span className="grow truncate">
              {[configuration, file, target, action !== 'build' && action].filter(Boolean).join(' · ')}
            </span>
            <WarmMark status={{ state, isWarm }} />
            <span className="muted">{formatDuration(milliseconds)}</span>
          </ResultRow>
        ))}
      </ul>
      <section className="past-log" aria-label="Its output">
        <LogView project={project} buffer={buffer} label="Earlier log" />
      </section>
    </div>
  );
}
