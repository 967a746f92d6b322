import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { type HookQuestion, isActive, type Task } from '../../../shared/contract/tasks';
import type { Failure } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { call, on } from '../../app/engine';
import { showPage, showPanel, useNavigation } from '../../app/navigation';
import { attempt, notify, notifyFailure } from '../../app/notices';
import { versionSettled } from '../../state/haxe-choice';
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

export const useListedTasks = (project: string): Task[] =>
  useDownloads(useShallow(({ tasks, showsAll }) => tasks.filter((task) => showsAll || isFor(project, task))));

export const useActiveTask = (title: string): Task | undefined =>
  useDownloads(({ tasks }) => tasks.find((task) => task.title === title && isActive(task)));

export function fractionOf(task: Task): number {
  if (!isActive(task)) return 1;
  return task.totalBytes ? 0.95 * Math.min(1, task.bytes / task.totalBytes) : 0;
}

function noteTask(task: Task): void {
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
    notify({ tone: 'danger', ...task.failure, action: { title: 'Show', run: show } });
  }
}

export async function loadDownloads(): Promise<void> {
  on('task.changed', noteTask);
  on('hooks.changed', (questions) => useDownloads.setState({ questions }));
  const [tasks, questions] = await Promise.all([call('tasks.list', {}), call('hooks.pending', {})]);
  useDownloads.setState({ tasks, questions, batch: tasks.filter(isActive).map(({ id }) => id) });
}

/** The Health page can replace a copy that differs from the lock. */
export function notifyOfDownload(failure: Failure): void {
  const { code, message } = failure;
  const repair = { title: 'Repair…', run: () => showPage('health') };
  if (code !== 'cache-mismatch') notifyFailure(failure);
  else
    notify({ tone: 'danger', message, hint: 'A repair sets this copy aside, and downloads it again.', action: repair });
}

export async function downloadAll(project: string): Promise<void> {
  showPanel('downloads');
  await versionSettled();
  const report = await attempt(call('projects.downloadAll', { project }));
  if (!report) return;
  const { downloaded, failures } = report;
  const shownInRows = (await call('tasks.list', {})).map((task) => task.failure?.message);
  for (const failure of failures) if (!shownInRows.includes(failure.message)) notifyOfDownload(failure);
  if (failures.length === 0)
    notify({
      tone: 'success',
      message: downloaded > 0 ? `Finished ${count(downloaded, 'download')}.` : 'Nothing is missing.',
    });
}

export const cancelTask = ({ id }: Task) => attempt(call('tasks.cancel', { id }));
export const retryTask = ({ id }: Task) => attempt(call('tasks.retry', { id }));

export const canRetry = ({ state }: Task): boolean => state === 'failed' || state === 'cancelled';

export const cancelAll = (tasks = useDownloads.getState().tasks) => Promise.all(tasks.filter(isActive).map(cancelTask));
export const retryAll = (tasks = useDownloads.getState().tasks) => Promise.all(tasks.filter(canRetry).map(retryTask));

export async function clearFinished(): Promise<void> {
  await attempt(async () => useDownloads.setState({ tasks: await call('tasks.clear', {}) }));
}
