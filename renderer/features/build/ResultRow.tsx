import { Circle, CircleCheck, CircleSlash, CircleX, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import type { BuildStatus } from '../../../shared/contract/builds';

const looks = {
  waiting: [Circle, 'neutral'],
  downloading: [LoaderCircle, 'neutral'],
  running: [LoaderCircle, 'neutral'],
  succeeded: [CircleCheck, 'success'],
  failed: [CircleX, 'danger'],
  stopped: [CircleSlash, 'neutral'],
} as const;

type State = keyof typeof looks;

export const toneOf = (state: State) => looks[state][1];

export function StateIcon({ state, label }: { state: State; label?: string }) {
  const [Icon, tone] = looks[state];
  const named = label ? { role: 'img', 'aria-label': label } : {};
  return <Icon {...named} className={`toned tone-${tone} ${Icon === LoaderCircle ? 'spin' : ''}`} />;
}

interface ResultRowProps {
  state: State;
  isCurrent: boolean;
  onClick(): void;
  children: ReactNode;
}

/** One build in a list, whose log shows when it is chosen. */
export function ResultRow({ state, isCurrent, onClick, children }: ResultRowProps) {
  return (
    <li>
      <button type="button" className="result-row" aria-current={isCurrent} onClick={onClick}>
        <StateIcon state={state} label={state} />
        {children}
      </button>
    </li>
  );
}

export function WarmMark({ status }: { status: Pick<BuildStatus, 'state' | 'isWarm'> }) {
  if (!status.isWarm || status.state !== 'succeeded') return null;
  return (
    <span className="muted" title="Made by the compilation server, which reuses the modules that have not changed">
      warm
    </span>
  );
}
