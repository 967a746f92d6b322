import { CloudDownload } from 'lucide-react';
import type { Project } from '../../../shared/contract/projects';
import { isActive } from '../../../shared/contract/tasks';
import { useCurrentProject, useProjectGuard } from '../../state/projects';
import { Cell } from '../../ui/Cell';
import { downloadAll, fractionOf, useDownloads, useTasksOf } from './store';

function lackOf({ missing, libraries, unpinned }: Project): string {
  const broken = libraries.filter(({ state }) => state === 'broken').length;
  if (missing > 0) return `${missing} missing`;
  if (broken > 0) return `${broken} broken`;
  return unpinned.length > 0 ? `${unpinned.length} not pinned` : 'Nothing missing';
}

export function DownloadCell() {
  const project = useCurrentProject();
  const tasks = useTasksOf(project?.path);
  const batch = useDownloads((state) => state.batch);
  const inBatch = new Set(batch);
  const current = tasks.filter(({ id }) => inBatch.has(id));
  const left = current.filter(isActive).length;
  const done = current.filter(({ state }) => state === 'done').length;
  const idleCaption = project ? lackOf(project) : 'Nothing missing';
  return (
    <Cell
      className={project?.missing && left === 0 ? 'download-cell is-needed' : 'download-cell'}
      aria-label="Download all"
      icon={CloudDownload}
      value="Download all"
      caption={left > 0 ? `${done} of ${current.length} done` : idleCaption}
      progress={left > 0 ? current.reduce((sum, task) => sum + fractionOf(task), 0) / current.length : undefined}
      disabledReason={useProjectGuard({ needsHaxe: true })}
      onClick={() => project && downloadAll(project.path)}
    />
  );
}
