import { Eye, Globe, Play } from 'lucide-react';
import type { BuildStatus } from '../../../shared/contract/builds';
import { formatDuration } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { StateIcon, toneOf, WarmMark } from './ResultRow';
import { showResult, useActivity, useResult } from './store';

const words = {
  downloading: 'Preparing',
  running: 'Compiling',
  succeeded: 'Succeeded in',
  failed: 'Failed in',
  stopped: 'Stopped after',
};

export function describeBuild(status: BuildStatus): string {
  const { state, milliseconds, isConfirming, isRunFailure, isCheckOnly, exitCode, failure } = status;
  if (isRunFailure) return failure ? 'Could not run' : `Run failed with exit code ${exitCode}`;
  if (isCheckOnly) return `Only checked, in ${formatDuration(milliseconds ?? 0)}`;
  if (isConfirming) return 'Checking cold…';
  return `${words[state]}${milliseconds === undefined ? '…' : ` ${formatDuration(milliseconds)}`}`;
}

export function BuildResult({ project }: ProjectProps) {
  const status = useResult(project.path);
  const { isWatching, program, preview } = useActivity(project.path);
  return (
    <>
      {isWatching && (
        <span className="status-item">
          <Eye /> Watching
        </span>
      )}
      {program && (
        <span className="status-item">
          <Play /> <span className="truncate">Running {program}</span>
        </span>
      )}
      {preview && (
        <a className="status-item" href={preview} target="_blank" rel="noreferrer">
          <Globe /> Open the preview
        </a>
      )}
      {status && (
        <button
          type="button"
          className={`status-item toned tone-${toneOf(status.state)}`}
          onClick={() => showResult(status)}
        >
          <StateIcon state={status.state} />
          <span role="status">{describeBuild(status)}</span>
          <WarmMark status={status} />
        </button>
      )}
    </>
  );
}
