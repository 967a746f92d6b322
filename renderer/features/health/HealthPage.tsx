import './health.css';
import { CircleAlert, CircleCheck, Info, RefreshCw, TriangleAlert, Wrench } from 'lucide-react';
import type { ReactNode } from 'react';
import type { HealthCheck } from '../../../shared/contract/health';
import { count } from '../../../shared/format';
import { useSettings } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { useCurrentProject } from '../../state/projects';
import { Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Prose } from '../../ui/Prose';
import { openDialog } from '../libraries/public';
import { ShimsCard } from './ShimsCard';
import { checkAgain, repair, useHealth } from './store';

const marks = {
  ok: [CircleCheck, 'success', 'In order'],
  info: [Info, 'info', 'Note'],
  warning: [TriangleAlert, 'warning', 'Warning'],
  error: [CircleAlert, 'danger', 'Error'],
} as const;

function Line({
  level,
  text,
  hint,
  children,
}: {
  level: keyof typeof marks;
  text: string;
  hint?: string;
  children?: ReactNode;
}) {
  const [Icon, tone, label] = marks[level];
  const { home, platform } = useSettings((state) => state.about);
  const shorten = (long: string) => (platform === 'win32' ? long : long.replaceAll(`${home}/`, '~/'));
  return (
    <div className={`health-line tone-${tone}`}>
      <Icon className="toned" role="img" aria-label={label} aria-hidden={false} />
      <div className="grow">
        <Prose text={shorten(text)} />
        {hint && <Prose text={shorten(hint)} className="muted small" />}
      </div>
      {children}
    </div>
  );
}

function CheckRow({ title, summary, findings, project }: HealthCheck & { project?: string }) {
  const busyWith = useHealth((state) => state.busyWith);
  return (
    <section className="box-row health-check" aria-label={title}>
      <h2>{title}</h2>
      <div className="stack grow">
        {findings.length === 0 && <Line level="ok" text={summary} />}
        {findings.map(({ id, severity, message, hint, repair: remedy, offer }) => (
          <Line key={id} level={severity} text={message} hint={hint}>
            {offer && project && (
              <Button
                onClick={() => openDialog({ kind: 'plan', project, request: offer.request, onApplied: checkAgain })}
              >
                {offer.title}
              </Button>
            )}
            {remedy && (
              <Button
                icon={Wrench}
                title={remedy}
                isBusy={busyWith === id}
                disabledReason={busyWith !== undefined && busyWith !== id && 'Another repair is under way'}
                onClick={() => repair(id)}
              >
                Repair
              </Button>
            )}
          </Line>
        ))}
      </div>
    </section>
  );
}

function verdictOf(checks: HealthCheck[], project = ''): string {
  const amount = checks.flatMap(({ findings }) => findings).filter(({ severity }) => severity !== 'info').length;
  const where = project ? `${project} and on this machine` : '';
  return `${amount === 0 ? 'No problems' : count(amount, 'problem')} found ${where ? `in ${where}` : 'on this machine'}.`;
}

export default function HealthPage() {
  const current = useCurrentProject();
  const project = current?.state === 'gone' ? undefined : current;
  const round = useHealth((state) => state.round);
  const { value: checks, failure, isLoading } = useCall('health.examine', { project: project?.path }, round);
  return (
    <div className="scroll">
      <div className="page">
        <div className="row">
          <div className="grow">
            <h1>Health</h1>
            <p className="muted small" role="status">
              {checks && !isLoading ? verdictOf(checks, project?.name) : failure ? 'The check failed.' : 'Checking…'}
            </p>
          </div>
          <Button icon={RefreshCw} isBusy={isLoading} onClick={checkAgain}>
            Check again
          </Button>
        </div>
        {failure && <Callout {...failure} />}
        {!checks && !failure && <Loading text="Starting the compiler and reading the cache…" />}
        {checks && (
          <div className="box">
            {checks.map((check) => (
              <CheckRow key={check.title} {...check} project={project?.path} />
            ))}
          </div>
        )}
        <ShimsCard />
      </div>
    </div>
  );
}
