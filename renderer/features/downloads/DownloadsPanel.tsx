import { CircleAlert, CircleCheck, CircleSlash, Clock, LoaderCircle, RotateCw, Trash2, X } from 'lucide-react';
import { memo, useEffect } from 'react';
import { isActive, type Task } from '../../../shared/contract/tasks';
import { count, formatBytes } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { dismissFailure } from '../../app/notices';
import { Badge } from '../../ui/Badge';
import { BlankSlate } from '../../ui/BlankSlate';
import { Button, IconButton } from '../../ui/Button';
import { Prose } from '../../ui/Prose';
import {
  cancelAll,
  cancelTask,
  canRetry,
  clearFinished,
  fractionOf,
  retryAll,
  retryTask,
  useDownloads,
  useListedTasks,
  useTasksOf,
} from './store';

const looks = {
  waiting: [Clock, 'neutral'],
  running: [LoaderCircle, 'accent'],
  done: [CircleCheck, 'success'],
  failed: [CircleAlert, 'danger'],
  cancelled: [CircleSlash, 'neutral'],
} as const;

function describe({ state, step, bytes, totalBytes }: Task): string {
  if (state === 'done' && bytes > 0) return formatBytes(bytes);
  if (step !== 'Downloading' && step !== 'Packing') return step;
  return totalBytes ? `${formatBytes(bytes)} of ${formatBytes(totalBytes)}` : formatBytes(bytes);
}

const TaskRow = memo(function TaskRow({ task }: { task: Task }) {
  const [Icon, tone] = looks[task.state];
  // The row says the same as the notice, which would cover its Retry.
  useEffect(() => dismissFailure(task.id), [task.id]);
  return (
    <li className={`task tone-${tone}`} aria-label={task.title}>
      <Icon className={task.state === 'running' ? 'toned spin' : 'toned'} />
      <b className="truncate">{task.title}</b>
      <span className="muted truncate">{task.detail}</span>
      <span>{isActive(task) && <progress value={fractionOf(task)} aria-label={`Progress of ${task.title}`} />}</span>
      <span className="task-amount muted truncate">{describe(task)}</span>
      <span>
        {isActive(task) && <IconButton icon={X} label={`Cancel ${task.title}`} onClick={() => cancelTask(task)} />}
        {canRetry(task) && <IconButton icon={RotateCw} label={`Retry ${task.title}`} onClick={() => retryTask(task)} />}
      </span>
      {task.failure && (
        <div className="task-failure">
          <Prose text={task.failure.message} className="toned" />
          <Prose text={task.failure.hint ?? ''} className="muted" />
        </div>
      )}
    </li>
  );
});

const rankOf = ({ state }: Task) => ({ failed: 0, running: 1, waiting: 1, cancelled: 1, done: 2 })[state];

export function DownloadsPanel({ project }: ProjectProps) {
  const tasks = useListedTasks(project.path);
  if (tasks.length === 0) {
    return project.missing > 0 ? (
      <BlankSlate
        title="No downloads yet"
        text={`This project lacks ${count(project.missing, 'thing')}. Use Download all in the toolbar.`}
      />
    ) : (
      <BlankSlate
        title="Nothing to download"
        text="Downloads are listed here when you choose a Haxe version or add a library."
      />
    );
  }
  return (
    <ul className="scroll" aria-label="Downloads" tabIndex={0}>
      {[...tasks]
        .sort((a, b) => rankOf(a) - rankOf(b))
        .map((task) => (
          <TaskRow key={task.id} task={task} />
        ))}
    </ul>
  );
}

export function DownloadsActions({ project }: ProjectProps) {
  const tasks = useListedTasks(project.path);
  const showsAll = useDownloads((state) => state.showsAll ?? false);
  const others = useDownloads((state) => state.tasks.length) - useTasksOf(project.path).length;
  return (
    <>
      {others > 0 && (
        <Button kind="quiet" aria-pressed={showsAll} onClick={() => useDownloads.setState({ showsAll: !showsAll })}>
          {others} for other projects
        </Button>
      )}
      {tasks.some(canRetry) && (
        <Button kind="quiet" icon={RotateCw} onClick={() => retryAll(tasks)}>
          Retry all
        </Button>
      )}
      {tasks.some(isActive) && (
        <Button kind="quiet" icon={X} onClick={() => cancelAll(tasks)}>
          Cancel all
        </Button>
      )}
      {!tasks.every(isActive) && <IconButton icon={Trash2} label="Clear finished" onClick={clearFinished} />}
    </>
  );
}

export function DownloadsBadge({ project }: ProjectProps) {
  const tasks = useTasksOf(project.path);
  const active = tasks.filter(isActive).length;
  const failed = tasks.filter(({ state }) => state === 'failed').length;
  if (active > 0) return <Badge tone="accent">{active}</Badge>;
  return failed > 0 && <Badge tone="danger">{failed} failed</Badge>;
}
