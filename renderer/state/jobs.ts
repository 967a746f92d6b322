import { create } from 'zustand';
import type { JobKind, Task } from '../../shared/contract/tasks';
import { isActive, jobId } from '../../shared/contract/tasks';
import { call, on } from '../app/engine';
import { attempt, notifyFailure } from '../app/notices';

interface JobsState {
  /** Those under way, by id. */
  jobs: Record<string, Task>;
  /** The ids of those that began before this page was loaded, and so have no caller to show how they go. */
  inherited: string[];
}

export const useJobs = create<JobsState>(() => ({ jobs: {}, inherited: [] }));

export const useJob = (kind: JobKind, project?: string): Task | undefined =>
  useJobs(({ jobs }) => jobs[jobId(kind, project)]);

export const cancelJob = (kind: JobKind, project?: string) =>
  attempt(call('tasks.cancel', { id: jobId(kind, project) }));

function noteJob(task: Task): void {
  const {
    jobs: { [task.id]: _, ...others },
    inherited,
  } = useJobs.getState();
  if (isActive(task)) useJobs.setState({ jobs: { ...others, [task.id]: task } });
  else useJobs.setState({ jobs: others, inherited: inherited.filter((id) => id !== task.id) });
  if (task.failure && inherited.includes(task.id)) notifyFailure(task.failure);
}

export async function loadJobs(): Promise<void> {
  const ended = new Set<string>();
  on('task.changed', (task) => {
    if (task.kind && !isActive(task)) ended.add(task.id);
    if (task.kind) noteJob(task);
  });
  const running = (await call('tasks.list', {})).filter(({ kind, id }) => kind && !ended.has(id));
  useJobs.setState({ inherited: running.map(({ id }) => id) });
  running.forEach(noteJob);
}
