import { setMaxListeners } from 'node:events';
import type { Hook, HookQuestion, LogLine } from '../../../shared/contract/tasks';
import { limits, startOf } from '../../../shared/limits';
import { maskSecrets } from '../../../shared/secrets';
import { openScope, type Scope } from '../project/scope';
import { type Context, createContext } from '../storage/context';
import type { Owner } from '../storage/records';
import type { Host } from '../system/host';
import type { Job, Log } from '../system/job';
import { OpenProjects } from './open-projects';

/** The engine as a window sees it: long-lived, with open projects, logs and questions for the user. */
export class Session {
  readonly context: Context;
  readonly projects: OpenProjects;
  private readonly questions = new Map<number, { hooks: Hook[]; answer(run: boolean): void }>();
  private readonly cleanups: (() => unknown)[] = [];
  private readonly jobs = new Set<AbortController>();
  private questionCount = 0;

  constructor(host: Host) {
    this.context = createContext(host, { allowHooks: (hooks, signal) => this.ask(hooks, signal) });
    this.projects = new OpenProjects(this.context);
    this.onClose(() => this.projects.close());
  }

  owner(project: string): Owner {
    return { layout: this.context.layout, folder: project };
  }

  scope(project: string): Scope {
    return openScope(this.context.host, project);
  }

  /** Writes to a project's build log. */
  log(project: string): Log {
    const shorten = (text: string) =>
      text.length > limits.logLineLength
        ? `${startOf(text, limits.logLineLength)}… (${text.length - limits.logLineLength} more characters dropped)`
        : text;
    return (kind, text) => {
      const lines = (typeof text === 'string' ? text.split('\n') : text).map(
        (line): LogLine => ({ kind, text: shorten(line) }),
      );
      this.context.events.emit('log.appended', { project, lines });
    };
  }

  /** Runs work that logs to a project's build log, and that ends when `controller` aborts or the session closes. */
  async job<Result>(
    project: string,
    work: (job: Job) => Promise<Result>,
    controller = new AbortController(),
  ): Promise<Result> {
    setMaxListeners(0, controller.signal);
    // Kept after its end, for what it left running in the background.
    this.jobs.add(controller);
    return work({ signal: controller.signal, log: this.log(project) });
  }

  pendingQuestions(): HookQuestion[] {
    const shown = (hook: Hook) => ({ ...hook, command: maskSecrets(hook.command) });
    return [...this.questions].map(([id, { hooks }]) => ({ id, hooks: hooks.map(shown) }));
  }

  answer(id: number, run: boolean): void {
    this.questions.get(id)?.answer(run);
  }

  onClose(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  async close(): Promise<void> {
    for (const job of this.jobs) job.abort();
    await Promise.allSettled([this.context.tasks.cancelAll(), ...this.cleanups.map(async (cleanup) => cleanup())]);
  }

  private ask(hooks: Hook[], signal: AbortSignal): Promise<boolean> {
    const id = ++this.questionCount;
    const announce = () => this.context.events.emit('hooks.changed', this.pendingQuestions());
    return new Promise((resolve) => {
      const answer = (run: boolean) => {
        this.questions.delete(id);
        announce();
        resolve(run);
      };
      signal.addEventListener('abort', () => answer(false), { once: true });
      this.questions.set(id, { hooks, answer });
      announce();
    });
  }
}
