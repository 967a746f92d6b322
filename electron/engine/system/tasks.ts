import { AsyncLocalStorage } from 'node:async_hooks';
import { setMaxListeners } from 'node:events';
import pLimit from 'p-limit';
import type { JobKind } from '../../../shared/contract/tasks';
import { isActive, type Task } from '../../../shared/contract/tasks';
import { cancelled, HaftError, toFailure } from '../../../shared/errors';
import type { EventBus } from './events';

/** What long work is given, to report on itself and to notice Cancel. */
export interface Progress {
  signal: AbortSignal;
  step(name: string): void;
  bytes(done: number, total?: number): void;
}

interface Entry {
  task: Task;
  controller: AbortController;
  result: Promise<unknown>;
  retry(): Promise<unknown>;
  /** How many callers still want the result. */
  waiting: number;
}

export interface TaskOptions {
  kind?: JobKind;
  id: string;
  title: string;
  detail: string;
  outcome?: string;
  signal?: AbortSignal;
  /** What Retry does, where that is more than this task again. */
  retry?(): Promise<unknown>;
}

const parallelTasks = 16;
const progressIntervalMilliseconds = 80;

export class Tasks {
  private readonly entries = new Map<string, Entry>();
  private readonly limit = pLimit(parallelTasks);
  private readonly asker = new AsyncLocalStorage<string>();
  private readonly closing = new AbortController();
  /** For work that has no caller to stop it, such as a Retry. */
  readonly untilClosed = this.closing.signal;

  constructor(private readonly events: EventBus) {}

  /** Marks every task that `work` leads to, however late, as one of this project's. */
  onBehalfOf<Result>(project: string, work: () => Result): Result {
    return this.asker.run(project, work);
  }

  /** Runs `work`, or joins the running task of the same id. It is cancelled once every caller has given up. */
  run<Result>(options: TaskOptions, work: (progress: Progress) => Promise<Result>): Promise<Result> {
    const { signal } = options;
    if (signal?.aborted) return Promise.reject(cancelled());
    const running = this.entries.get(options.id);
    const entry = running && isActive(running.task) ? running : this.start(options, work);
    entry.waiting += 1;
    const project = this.asker.getStore();
    if (project && !entry.task.projects.includes(project)) {
      entry.task = { ...entry.task, projects: [...entry.task.projects, project] };
      this.events.emit('task.changed', entry.task);
    }
    return new Promise<Result>((resolve, reject) => {
      const giveUp = () => {
        entry.waiting -= 1;
        if (entry.waiting === 0) entry.controller.abort();
        else reject(cancelled());
      };
      signal?.addEventListener('abort', giveUp, { once: true });
      (entry.result as Promise<Result>)
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener('abort', giveUp));
    });
  }

  list(): Task[] {
    return [...this.entries.values()].map(({ task }) => task);
  }

  isRunning(id: string): boolean {
    return [this.entries.get(id)?.task ?? []].flat().some(isActive);
  }

  async cancel(id: string): Promise<void> {
    const entry = this.entries.get(id);
    entry?.controller.abort();
    await Promise.allSettled([entry?.result]);
  }

  async retry(id: string): Promise<void> {
    // The task's own row shows a failure.
    await this.entries
      .get(id)
      ?.retry()
      .catch(() => undefined);
  }

  clearFinished(): void {
    for (const [id, { task }] of this.entries) if (!isActive(task)) this.entries.delete(id);
  }

  async cancelAll(): Promise<void> {
    this.closing.abort();
    await Promise.all([...this.entries.keys()].map((id) => this.cancel(id)));
  }

  private start(options: TaskOptions, work: (progress: Progress) => Promise<unknown>): Entry {
    const { id, title, detail, outcome, kind } = options;
    const asker = this.asker.getStore();
    // A retry comes from no project, and keeps those of its row.
    const projects = asker ? [asker] : (this.entries.get(id)?.task.projects ?? []);
    const entry: Entry = {
      task: { id, kind, title, detail, outcome, state: 'waiting', step: 'Waiting', bytes: 0, projects },
      controller: new AbortController(),
      result: Promise.resolve(),
      retry: options.retry ?? (() => this.run({ id, title, detail, outcome }, work)),
      waiting: 0,
    };
    setMaxListeners(0, entry.controller.signal, this.untilClosed);
    // What a job has left running in the background ends with Haft.
    if (kind) this.untilClosed.addEventListener('abort', () => entry.controller.abort());
    this.entries.set(id, entry);
    this.events.emit('task.changed', entry.task);
    entry.result = this.perform(entry, work);
    return entry;
  }

  private async perform(entry: Entry, work: (progress: Progress) => Promise<unknown>): Promise<unknown> {
    const { signal } = entry.controller;
    let reportedAt = 0;
    const update = (changes: Partial<Task>, quietly = false) => {
      entry.task = { ...entry.task, ...changes };
      if (entry.task.kind && !isActive(entry.task)) this.entries.delete(entry.task.id);
      if (quietly) return;
      reportedAt = Date.now();
      this.events.emit('task.changed', entry.task);
    };
    const progress: Progress = {
      signal,
      step: (step) => update({ step }, step === entry.task.step),
      bytes: (bytes, totalBytes) =>
        update({ bytes, totalBytes }, Date.now() - reportedAt < progressIntervalMilliseconds),
    };
    try {
      const result = await new Promise((resolve, reject) => {
        signal.addEventListener('abort', () => entry.task.state === 'waiting' && reject(cancelled()));
        const begin = async () => {
          if (signal.aborted) throw cancelled();
          update({ state: 'running', step: 'Starting' });
          return work(progress);
        };
        // A job waits for downloads, so it must not take the turn of one.
        (entry.task.kind ? begin() : this.limit(begin)).then(resolve, reject);
      });
      update({ state: 'done', step: 'Done' });
      return result;
    } catch (error) {
      const failure = toFailure(signal.aborted ? cancelled() : error);
      update(signal.aborted ? { state: 'cancelled', step: 'Cancelled' } : { state: 'failed', step: 'Failed', failure });
      throw error instanceof HaftError && !signal.aborted ? error : HaftError.from(failure);
    }
  }
}
