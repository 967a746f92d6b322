import { CloudDownload, GitBranch } from 'lucide-react';
import { useEffect, useState } from 'react';
import { count } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { describeMissing } from '../../state/project-summary';
import { useProjectRevision } from '../../state/use-graph';
import { downloadAll } from '../downloads/public';
import { showMode, useChangedPins } from './store';

const problemTexts: Record<string, string> = { 'no-repository': 'Not in git', 'git-missing': 'git is not installed' };

export function GitStatus({ project }: ProjectProps) {
  // Starting git holds up the main process, so it waits until the project is on screen.
  const [isShown, setShown] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setShown(true), 100);
    return () => clearTimeout(timer);
  }, []);
  const status = useCall(
    'git.status',
    isShown ? { project: project.path } : undefined,
    useProjectRevision(project),
  ).value;
  useEffect(() => {
    if (status) useChangedPins.setState({ [project.path]: status.problem ? 0 : status.changed });
  }, [status, project.path]);
  return (
    <>
      {status && (
        <button
          type="button"
          className="status-item"
          title={status.problem?.message ?? 'Show the changes'}
          onClick={() => showMode('changes', { from: 'HEAD', to: undefined })}
        >
          <GitBranch />
          <span className="truncate">
            {status.problem
              ? (problemTexts[status.problem.code] ?? 'git cannot read this')
              : `${status.head}, ${status.changed === 0 ? 'no pins' : count(status.changed, 'pin')} changed`}
          </span>
        </button>
      )}
      {project.missing > 0 && (
        <button
          type="button"
          className="status-item toned tone-warning"
          title="Download them"
          onClick={() => downloadAll(project.path)}
        >
          <CloudDownload />
          <span className="truncate">Needs {describeMissing(project)}</span>
        </button>
      )}
    </>
  );
}
