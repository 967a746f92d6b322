import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { type HookQuestion, isActive, type Task } from '../../../shared/contract/tasks';
import type { Failure } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { call, on } from '../../app/engine';
import { showPage, showPanel, useNavigation } from '../../app/navigation';
import { attempt, dismissFailure, notify } from '../../app/notices';
import { versionSettled } from '../../state/haxe-choice';
import { loadJobs, useJobs } from '../../state/jobs';
import { useProjects } from '../../state/projects';

interface DownloadsState {
  tasks: Task[];
  /** The tasks since the last idle moment, which the toolbar's progress is made of. */
  batch: string[];
  questions: HookQuestion[];
  /** The panel lists other projects' downloads too. */
  showsAll?: boolean;
}

export const useDownloads = create<DownloadsState>(() => ({ tasks: [], batch: [], questions: [] }));

const isFor = (project: string | undefined, { projects }: Task) =>
  projects.length === 0 || projects.includes(project ?? '');

export const useTasksOf = (project: string | undefined): Task[] =>
  useDownloads(useShallow(({ tasks }) => tasks.filter((task) => isFor(project, task))));

/** The jobs that have no other place to be seen and cancelled. */
const isListedJob = ({ kind }: Task) => ['use', 'download', 'lock', 'repair'].includes(kind ?? '');

/** A job has a row of its own only while none of its downloads has. */
export function useListedTasks(project: string): Task[] {
  const tasks = useDownloads(
    useShallow(({ tasks, showsAll }) => tasks.filter((task) => showsAll || isFor(project, task))),
  );
  const jobs = useJobs(
    useShallow(({ jobs }) => Object.values(jobs).filter((job) => isListedJob(job) && isFor(project, job))),
  );
  return tasks.some(isActive) ? tasks : [...jobs, ...tasks];
}

export const useActiveTask = (title: string): Task | undefined =>
  useDownloads(({ tasks }) => tasks.find((task) => task.title === title && isActive(task)));

export function fractionOf(task: Task): number {
  if (!isActive(task)) return 1;
  return task.totalBytes ? 0.95 * Math.min(1, task.bytes / task.totalBytes) : 0;
}

function noteTask(task: Task): void {
  if (task.kind) return;
  if (task.state === 'done') dismissFailure(task.id);
  useDownloads.setState(({ tasks, batch }) => {
    const current = tasks.some(isActive) ? batch : [];
    const isKnown = tasks.some(({ id }) => id === task.id);
    return {
      tasks: isKnown ? tasks.map((other) => (other.id === task.id ? task : other)) : [...tasks, task],
      batch: current.includes(task.id) ? current : [...current, task.id],
    };
  });
  const { panel, isPanelOpen, page } = useNavigation.getState();
  const isOwn = isFor(useProjects.getState().current, task);
  const isRowInSight = panel === 'downloads' && isPanelOpen && !page && isOwn;
  const show = () => {
    useDownloads.setState({ showsAll: !isOwn });
    showPanel('downloads');
  };
  if (task.failure && !isRowInSight && !document.querySelector('.dialog')) {
    notify({ tone: 'danger', ...task.failure, topic: task.id, action: { title: 'Show', run: show } });
  }
}

export async function loadDownloads(): Promise<void> {
  on('task.changed', noteTask);
  on('hooks.changed', (questions) => useDownloads.setState({ questions }));
  const [listed, questions] = await Promise.all([call('tasks.list', {}), call('hooks.pending', {}), loadJobs()]);
  const tasks = listed.filter(({ kind }) => !kind);
  useDownloads.setState({ tasks, questions, batch: tasks.filter(isActive).map(({ id }) => id) });
}

/** The Health page can replace a copy that differs from the lock. */
export function notifyOfDownload(project: string, failure: Failure): void {
  const { code } = failure;
  const repair = { title: 'Repair…', run: () => showPage('health') };
  const cure = code === 'cache-mismatch' && {
    hint: 'A repair sets this copy aside, and downloads it again.',
    action: repair,
  };
  if (code !== 'cancelled') notify({ tone: 'danger', ...failure, topic: project, ...cure });
}

export async function downloadAll(project: string): Promise<void> {
  showPanel('downloads');
  await versionSettled(project);
  const report = await attempt(call('projects.downloadAll', { project }));
  if (!report) return;
  const { downloaded, failures } = report;
  const shownInRows = (await call('tasks.list', {})).map((task) => task.failure?.message);
  for (const failure of failures) if (!shownInRows.includes(failure.message)) notifyOfDownload(project, failure);
  if (failures.length > 0) return;
  dismissFailure(project);
  notify({
    tone: 'success',
    message: downloaded > 0 ? `Finished ${count(downloaded, 'download')}.` : 'Nothing is missing.',
  });
}

export const cancelTask = ({ id }: Task) => attempt(call('tasks.cancel', { id }));
export const retryTask = ({ id }: Task) => attempt(call('tasks.retry', { id }));

export const canRetry = ({ state }: Task): boolean => state === 'failed' || state === 'cancelled';

export const cancelAll = (
  tasks = [...Object.values(useJobs.getState().jobs).filter(isListedJob), ...useDownloads.getState().tasks],
) => Promise.all(tasks.filter(isActive).map(cancelTask));
export const retryAll = (tasks = useDownloads.getState().tasks) => Promise.all(tasks.filter(canRetry).map(retryTask));

export async function clearFinished(): Promise<void> {
  await attempt(async () =>
    useDownloads.setState({ tasks: (await call('tasks.clear', {})).filter(({ kind }) => !kind) }),
  );
}
