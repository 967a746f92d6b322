import type { Plan } from '../../../shared/contract/libraries';
import { count } from '../../../shared/format';
import { formatPlace } from '../../../shared/problems/place';
import { useJob } from '../../state/jobs';
import { Badge } from '../../ui/Badge';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { ProgressLine } from '../../ui/ProgressLine';
import { showChanges } from '../changes/public';

type Trial = NonNullable<Plan['trial']>;

export function TrialProgress({ project }: { project: string }) {
  const step = useJob('plan', project)?.step ?? 'Looking for updates';
  return <ProgressLine label="Trying updates" step={step} />;
}

export function TrialVerdict({ trial: { file, builds, kept, rejected } }: { trial: Trial }) {
  const total = kept.length + rejected.length;
  if (total === 0) return <Callout tone="info" message="There is no update to try." />;
  const updates = count(total, 'update');
  const which = kept.length === 0 ? 'none' : kept.length;
  const message =
    rejected.length === 0
      ? `\`${file}\` builds with ${total === 1 ? 'the update' : `all ${updates}`}.`
      : total === 1
        ? `\`${file}\` does not build with the update.`
        : `\`${file}\` builds with ${which} of ${updates}.`;
  return (
    <Callout
      tone={kept.length > 0 ? 'success' : 'warning'}
      message={message}
      hint={`The log has the output of ${count(builds, 'build')}.`}
    />
  );
}

export function RejectedUpdates({ project, trial: { rejected } }: { project: string; trial: Trial }) {
  if (rejected.length === 0) return null;
  return (
    <section className="field">
      <h3>Held back</h3>
      <ul className="box" aria-label="Held back">
        {rejected.map(({ name, current, newest, error }) => (
          <li key={name} className="change rejected-update">
            <div className="row">
              <b className="truncate">{name}</b>
              <span className="muted small grow">
                {current} → {newest}
              </span>
              <Badge tone="danger">does not build</Badge>
              <Button
                aria-label={`What changed in ${name}`}
                onClick={() => showChanges(project, name, undefined, newest)}
              >
                What changed
              </Button>
            </div>
            <pre className="small">
              {error.place && <span className="muted">{`${formatPlace(error.place)}\n`}</span>}
              {error.message}
            </pre>
          </li>
        ))}
      </ul>
    </section>
  );
}
