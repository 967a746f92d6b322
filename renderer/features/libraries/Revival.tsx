import { useEffect, useRef, useState } from 'react';
import { describeAttempt, describeError } from '../../../shared/attempt-words';
import type { Attempt, Revival } from '../../../shared/contract/libraries';
import { isActive } from '../../../shared/contract/tasks';
import { count, formatDuration } from '../../../shared/format';
import { on } from '../../app/engine';
import { useJob } from '../../state/jobs';
import { Callout } from '../../ui/Callout';
import { ProgressLine } from '../../ui/ProgressLine';
import { StateIcon } from '../build/public';
import { useDownloads } from '../downloads/public';
import { CureButton } from './CureButton';

function AttemptList({ attempts }: { attempts: Attempt[] }) {
  const end = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (attempts.at(-1)?.state === 'running') end.current?.scrollIntoView({ block: 'nearest' });
  }, [attempts]);
  return (
    <ol className="box" aria-label="Attempts">
      {attempts.map((attempt) => (
        <li key={describeAttempt(attempt) + attempt.why} ref={end} className="change attempt">
          <StateIcon state={attempt.state} label={attempt.state} />
          <div className="grow">
            <b>{attempt.why}</b>
            <p className="muted small">{describeAttempt(attempt)}</p>
            {attempt.error && <pre className="small">{describeError(attempt.error)}</pre>}
          </div>
          {attempt.milliseconds !== undefined && (
            <span className="muted small">{formatDuration(attempt.milliseconds)}</span>
          )}
        </li>
      ))}
    </ol>
  );
}

export function RevivalProgress({ project }: { project: string }) {
  const [attempts, setAttempts] = useState<Attempt[]>([]);
  useEffect(() => on('build.attempts', (news) => news.project === project && setAttempts(news.attempts)), [project]);
  const step = useJob('plan', project)?.step || 'Reading what the project says';
  const download = useDownloads(({ tasks }) => tasks.find(isActive)?.title);
  const isBuilding = attempts.at(-1)?.state === 'running';
  return (
    <>
      <ProgressLine label="Searching for versions" step={download && !isBuilding ? `Downloading ${download}` : step} />
      {attempts.length > 0 && <AttemptList attempts={attempts} />}
    </>
  );
}

export function RevivalVerdict({
  project,
  revival,
  isUnchanged,
}: {
  project: string;
  revival: Revival;
  isUnchanged: boolean;
}) {
  const { file, attempts, failure } = revival;
  return (
    <>
      {failure ? (
        <Callout message={failure.message} hint={failure.hint}>
          {failure.cure && <CureButton project={project} cure={failure.cure} />}
        </Callout>
      ) : (
        <Callout tone="success" message={`\`${file}\` builds ${isUnchanged ? 'as it is' : 'with these versions'}.`} />
      )}
      <details className="attempts">
        <summary className="muted small">{count(attempts.length, 'attempt')}</summary>
        <AttemptList attempts={attempts} />
      </details>
    </>
  );
}
