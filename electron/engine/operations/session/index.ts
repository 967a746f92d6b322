import type { Hook, HookQuestion, JobKind } from '../../../../shared/contract/tasks';
import { jobId, jobKinds } from '../../../../shared/contract/tasks';
import { HaftError } from '../../../../shared/errors';
import { maskSecrets } from '../../../../shared/secrets';
import type { Builder } from '../../build/builder';
import { openScope, type Scope } from '../../project/scope';
import { type Context, createContext } from '../../storage/context';
import type { Owner } from '../../storage/records';
import type { Host } from '../../system/host';
import type { Job } from '../../system/job';
import type { ProgramInput } from '../../system/program-input';
import type { Operation } from '../context';
import { windowBuilder } from './builders';
import { ProjectLogs } from './logs';
import { OpenProjects } from './open-projects';
import { ProjectServers } from './servers';

/** The engine as a window sees it: long-lived, with open projects, logs and questions for the user. */
export class Session {
  readonly context: Context;
  readonly projects: OpenProjects;
  readonly logs: ProjectLogs;
  readonly servers: ProjectServers;
  /** One for each part of each open project, made when it is first needed. */
  readonly builders = new Map<string, Map<string, Builder>>();
  /** Of each project's latest script. */
  readonly scriptInputs = new Map<string, ProgramInput>();
  /** For quick work that has no row of its own. It ends with the session. */
  readonly quietJob: Job;
  private readonly questions = new Map<number, { hooks: Hook[]; answer(run: boolean): void }>();
  private readonly cleanups: (() => unknown)[] = [];
  private questionCount = 0;

  constructor(host: Host) {
    this.context = createContext(host, { allowHooks: (hooks, signal) => this.ask(hooks, signal) });
    this.projects = new OpenProjects(this.context);
    this.logs = new ProjectLogs(this.context.events);
    this.servers = new ProjectServers(this.context);
    this.quietJob = { signal: this.context.tasks.untilClosed, log: () => undefined };
    this.context.events.on('project.closed', ({ path }) => this.closeProject(path));
  }

  owner(project: string): Owner {
    return { layout: this.context.layout, folder: project };
  }

  scope(project: string): Scope {
    return openScope(this.context.host, project);
  }

  builderOf(project: string, part = ''): Builder {
    const parts = this.buildersOf(project);
    const builder = parts.get(part) ?? windowBuilder(this.context, project, part, this.logs, this.servers);
    this.builders.set(project, parts.set(part, builder));
    return builder;
  }

  buildersOf(project: string): Map<string, Builder> {
    return this.builders.get(project) ?? new Map();
  }

  /** Runs an operation as a job: it is listed, can be cancelled, logs to its project, and outlives a reload of the page. */
  async run<Input, Result>(
    { kind, project, detail = '' }: { kind: JobKind; project?: string; detail?: string },
    operation: Operation<Input, Result>,
    input: Input,
  ): Promise<Result> {
    const { tasks } = this.context;
    const [title, whenBusy] = jobKinds[kind];
    const id = jobId(kind, project);
    if (whenBusy === 'refuse' && tasks.isRunning(id))
      throw new HaftError('busy', `${title} is still under way.`, 'Wait for it, or cancel it.');
    while (whenBusy === 'replace' && tasks.isRunning(id)) await tasks.cancel(id);
    return tasks.run({ id, kind, title, detail }, async ({ signal, step, bytes }) => {
      const report: Job['report'] = (name, fraction) => {
        bytes(fraction ?? 0, fraction === undefined ? undefined : 1);
        step(name);
      };
      const log = project ? this.logs.of(project) : this.quietJob.log;
      try {
        return await operation(this.context, input, { signal, log, report });
      } finally {
        if (project && kind !== 'plan' && !tasks.untilClosed.aborted) this.projects.refresh(project);
      }
    });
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
    this.projects.close();
    const projects = new Set([...this.builders.keys(), ...this.servers.projects()]);
    const cleanups = [...this.cleanups, ...[...projects].map((project) => () => this.closeProject(project))];
    await Promise.allSettled([this.context.tasks.cancelAll(), ...cleanups.map(async (cleanup) => cleanup())]);
  }

  private async closeProject(project: string): Promise<void> {
    const builders = [...this.buildersOf(project).values()];
    this.builders.delete(project);
    this.scriptInputs.delete(project);
    this.servers.close(project);
    for (const builder of builders) builder.unwatch();
    await Promise.all(builders.map((builder) => builder.stop()));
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
