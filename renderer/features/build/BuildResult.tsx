import { CircleCheck, CircleSlash, CircleX, LoaderCircle } from 'lucide-react';
import type { BuildStatus } from '../../../shared/contract/builds';
import { formatDuration } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { showPanel } from '../../app/navigation';
import { isBuilding, useBuild } from './store';

const looks = {
  downloading: [LoaderCircle, 'neutral', 'Downloading first'],
  running: [LoaderCircle, 'neutral', 'Compiling'],
  succeeded: [CircleCheck, 'success', 'Succeeded in'],
  failed: [CircleX, 'danger', 'Failed in'],
  stopped: [CircleSlash, 'neutral', 'Stopped after'],
} as const;

export function describeBuild({ state, milliseconds }: BuildStatus): string {
  return `${looks[state][2]}${milliseconds === undefined ? '…' : ` ${formatDuration(milliseconds)}`}`;
}

export function BuildResult({ project }: ProjectProps) {
  const status = useBuild(project.path);
  if (!status) return null;
  const [Icon, tone] = looks[status.state];
  return (
    <button type="button" className={`status-item toned tone-${tone}`} onClick={() => showPanel('log')}>
      <Icon className={isBuilding(status) ? 'spin' : undefined} />
      <span role="status">{describeBuild(status)}</span>
    </button>
  );
}
