import { setMaxListeners } from 'node:events';
import type { Activity, Advice, BuildStatus } from '../../../shared/contract/builds';
import { jobId } from '../../../shared/contract/tasks';
import { type Failure, HaftError, orElse, toFailure } from '../../../shared/errors';
import { formatDuration } from '../../../shared/format';
import type { LogLine } from '../../../shared/log';
import { partKey } from '../../../shared/parts';
import { targetNames } from '../formats/hxml';
import { driftNotice } from '../plan/survey/drift';
import type { ResolvedSection } from '../project/arguments/resolve';
import { withoutCacheEdit } from '../project/cache-hints';
import type { Scope } from '../project/scope';
import type { Doubt } from '../server/compile';
import type { CompilationServer } from '../server/server';
import type { Context } from '../storage/context';
import { type Job, type Log, logFailure } from '../system/job';
import { fromRoot } from '../system/shown-path';
import { explainFailure } from './advice/explain';
import { driverFor } from './drivers';
import type { BuildOptions } from './drivers/driver';
import { checkQuietly, checkStrictly } from './neko-check';
import type { Order } from './order';
import { withVariables } from './order';
import { afterTrials } from './output-turns';
import { prepareBuild, runBuild } from './prepare';
import { BuildQueue } from './queue';
import { reportProblems } from './report-problems';
import { recordBuild } from './results/history';
import { BuildOutput } from './results/output';
import { Launcher } from './run/launcher';
import { ownRunOf, sectionToRun } from './run/program';
import type { PreparedBuild } from './sections';
import { onlyChecks } from './sections';
import type { TrialRequest } from './trials/try-build';
import { Watcher } from './watch/watcher';

export interface BuilderOptions {
  project: string;
  /** Which of the project's parts it builds. Empty for the main one. */
  part?: string;
  scope(): Scope;
  log: Log;
  /** Puts the plugins around a build. */
  withPlugins(context: Context, scope: Scope, file: string, job: Job, build: () => Promise<number>): Promise<number>;
  server?(): CompilationServer | undefined;
  /** Without it, a program reads what is fed to `launcher.input`. */
  stdin?: 'inherit' | 'ignore';
  /** For a command that ends with its build, and so has no background to check in. */
  skipsNekoCheck?: boolean;
  /** Shows a failure of Haft's own, instead of the log. */
  onFailure?(failure: Failure): void;
  /** Shows why a build failed, instead of the log. */
  onAdvice?(advice: Advice): void;
  onStatus?(status: BuildStatus): void;
  onActivity?(): void;
}

type Wrap = NonNullable<TrialRequest['wrap']>;

let lastBuildId = 0;

/** Parts start together, and each build needs a record of its own. */
function nextBuildId(): number {
  lastBuildId = Math.max(Date.now(), lastBuildId + 1);
  return lastBuildId;
}

const nouns = { build: 'Build', run: 'Build', clean: 'Clean', update: 'Update', check: 'Check' };

/** All of a project's building: one build at a time, then its program, its preview and the Neko check. */
export class Builder {
  readonly launcher: Launcher;
  /** Of the latest build, and of what ran after it. */
  output: BuildOutput;
  status?: BuildStatus;
  /** Settles when the Neko check in the background has. */
  checked: Promise<unknown> = Promise.resolve();
  private controller = new AbortController();
  private check?: AbortController;
  /** The cold build that checks a warm failure. */
  private confirmation?: AbortController;
  private watcher?: Watcher;
  private readonly queue = new BuildQueue<BuildStatus>();
  /** For the end of a build's log, since the window clears the log when a build begins. */
  private readonly warnings: string[] = [];
  private trying?: Promise<unknown>;

  constructor(
    private readonly context: Context,
    private readonly options: BuilderOptions,
  ) {
    this.output = new BuildOutput(options.project, options.log);
    this.launcher = new Launcher(
      context.host,
      { layout: context.layout, folder: options.project },
      (...entry) => this.output.log(...entry),
      () => options.onActivity?.(),
      options.stdin,
    );
  }

  get activity(): Activity {
    return { ...this.launcher.state, isWatching: Boolean(this.watcher), watchedFile: this.watcher?.file };
  }

  /** A failure is part of the status; it is never thrown. */
  build(order: Order): Promise<BuildStatus> {
    const { signal } = this.controller;
    // The edit that mends a typo must not wait for the proof that it was one.
    if (order.reason) this.confirmation?.abort();
    return this.queue.add(async () => {
      if (this.trying) await this.trying;
      if (signal.aborted && this.status) return this.status;
      const task = {
        id: jobId('build', partKey(this.options.project, this.options.part)),
        kind: 'build',
        title: nouns[order.action],
        detail: order.file,
      } as const;
      return this.context.tasks.run(task, (listed) => {
        listed.signal.addEventListener('abort', () => signal.aborted || this.stop());
        return this.perform(order, signal);
      });
    });
  }

  /** Builds now and after each change. */
  watch(current: () => Order): void {
    const { project, scope, log } = this.options;
    let isStarting = true;
    const watcher = new Watcher({
      ...{ project, scope, current, platform: this.context.host.platform },
      build: (order) => this.build(order),
      warn: (text) => (isStarting || this.queue.isBusy ? this.warnings.push(text) : log('warning', text)),
    });
    isStarting = false;
    this.watcher?.close();
    this.watcher = watcher;
    this.options.onActivity?.();
    watcher.build();
  }

  unwatch(): void {
    this.watcher?.close();
    this.watcher = undefined;
    this.options.onActivity?.();
  }

  /** A trial may write the same outputs as a build, so builds wait for it. It ends with `signal`, or with `stop`. */
  runTrials<Result>(work: (job: Job, wrap: Wrap) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    if (this.queue.isBusy || this.trying)
      throw new HaftError('busy', 'This project is already building.', 'Stop that build first.');
    const stop = () => void this.stop();
    signal?.throwIfAborted();
    signal?.addEventListener('abort', stop);
    const trials = work({ signal: this.controller.signal, log: this.options.log }, this.wrap);
    this.trying = Promise.allSettled([trials]).then(() => {
      this.trying = undefined;
      signal?.removeEventListener('abort', stop);
    });
    return trials;
  }

  /** Stops the build, the one that waits, the check, the program and the preview. Watching goes on. */
  async stop(): Promise<void> {
    this.controller.abort();
    this.controller = new AbortController();
    this.check?.abort();
    this.confirmation?.abort();
    this.launcher.closePreview();
    await Promise.all([this.queue.idle(), this.trying, this.launcher.endProgram()]);
  }

  private readonly wrap: Wrap = ({ scope, request }, job, work) =>
    this.options.withPlugins(this.context, scope, request.file, job, work);

  private async perform(order: Order, signal: AbortSignal): Promise<BuildStatus> {
    const { project, part, log, onStatus } = this.options;
    const { action, target, configuration } = order;
    this.check?.abort();
    setMaxListeners(0, signal);
    // Before the build, since Windows cannot overwrite a program that runs.
    if (action === 'run') await this.launcher.endProgram();
    const output = new BuildOutput(project, log, this.context.layout.cache);
    const job = { signal, log: output.log };
    const id = nextBuildId();
    const file = fromRoot(project, order.file);
    let status: BuildStatus = {
      id,
      project,
      part: part || undefined,
      parts: order.parts,
      configuration,
      file,
      target,
      action,
      state: 'downloading',
      startedAt: Date.now(),
    };
    const update = (changes: Partial<BuildStatus>) => {
      status = { ...status, ...changes };
      // A program may end after the next build has begun.
      const latest = id >= (this.status?.id ?? 0) ? undefined : this.status;
      if (!latest) this.status = status;
      if (status.milliseconds !== undefined) {
        recordBuild({ layout: this.context.layout, folder: project }, status, output.lines());
        reportProblems(this.context, order, target, output.reader.problems);
      }
      onStatus?.(status);
      if (latest?.state !== 'succeeded' || !changes.isRunFailure) return;
      this.status = { ...latest, ...changes };
      onStatus?.(this.status);
    };
    const finish = (changes: Partial<BuildStatus>, kind: Parameters<Log>[0], words: string, tail = '') => {
      const milliseconds = Date.now() - status.startedAt;
      this.watcher?.noteBuild(false);
      this.launcher.noteBuild(false);
      output.noteFolded();
      for (const text of this.warnings.splice(0)) job.log('warning', text);
      job.log(kind, `${nouns[action]} ${words} ${formatDuration(milliseconds)}${tail}`);
      const advice = changes.state === 'failed' ? this.advise(order, output, changes.failure) : undefined;
      update({ ...changes, advice, milliseconds, isConfirming: undefined });
      if (changes.state === 'failed') this.launcher.showInPreview(output.reader.problems);
    };
    this.output = output;
    this.watcher?.noteBuild(true);
    this.launcher.noteBuild(true);
    update({});
    if (order.reason) job.log('step', order.reason);
    try {
      const [context, scope] = await withVariables(this.context, this.options.scope(), order);
      const drift = driftNotice(scope, this.context.host.platform);
      if (drift) logFailure(job.log, drift, 'warning');
      const build = await prepareBuild(context, scope, order, job);
      update({ state: 'running', startedAt: Date.now() });
      const preferred = Math.max(0, targetNames(build.sections).indexOf(order.runTarget ?? ''));
      const toRun = action === 'run' ? sectionToRun(build, preferred) : undefined;
      const options: BuildOptions = {
        // Macros in the server would not see a configuration's variables.
        server: order.mayBeWarm && context === this.context ? this.options.server?.() : undefined,
        runsLater: action === 'run',
        stdin: this.options.stdin,
        toRun,
        onInputs: order.isWatched ? (used) => this.watcher?.learn(used) : undefined,
        onWarm: () => Object.assign(status, { isWarm: true }),
        doubt: this.doubtFor(output, (isConfirming) => update({ isConfirming })),
      };
      const compile = () =>
        action === 'clean' || action === 'update'
          ? runBuild(context, build, output, signal, { ...options, action })
          : this.wrap(build, job, () => runBuild(context, build, output, signal, options));
      const exitCode = await (action === 'check'
        ? checkStrictly(context, build, job, output.lookIn)
        : afterTrials(build, job, compile));
      if (exitCode !== 0) {
        if (action !== 'check' || output.reader.problems.length === 0) output.reader.failed(exitCode);
        finish({ state: 'failed', exitCode }, 'failure', 'failed in', ` (exit code ${exitCode})`);
        return status;
      }
      const isCheckOnly = (action === 'build' && onlyChecks(build)) || undefined;
      const tail = isCheckOnly ? ', but only checked the code: it has no output' : status.isWarm ? ' (warm)' : '';
      finish({ state: 'succeeded', exitCode, isCheckOnly }, 'success', 'succeeded in', tail);
      if (action === 'clean') this.options.server?.()?.forget('the project was cleaned');
      if (action !== 'build' && action !== 'run') return status;
      this.launcher.showInPreview([]);
      this.checkLater(build, output);
      const hasRun = ownRunOf(build, toRun)?.isLast === false;
      if (action === 'run' && !hasRun && !signal.aborted)
        await this.start(context, build, toRun, order, output, signal, update);
    } catch (error) {
      const failure = withoutCacheEdit(this.context.layout, toFailure(error));
      if (failure.code === 'cancelled') finish({ state: 'stopped' }, 'warning', 'stopped after');
      else {
        this.report(failure, output);
        finish({ state: 'failed', failure }, 'failure', 'failed in');
      }
    }
    return status;
  }

  private doubtFor(output: BuildOutput, onChange: (isConfirming: boolean) => void): Doubt {
    let replace: (lines: readonly LogLine[]) => void;
    return {
      raise: (lines) => {
        replace = output.logInDoubt(lines);
        output.log('step', 'Checking that with a cold build');
        this.launcher.showInPreview(output.reader.problems);
        this.confirmation = new AbortController();
        onChange(true);
        return this.confirmation.signal;
      },
      settle: (lines) => {
        this.confirmation = undefined;
        replace(lines);
        onChange(false);
      },
    };
  }

  /** From here on, the status is the run's. */
  private async start(
    context: Context,
    build: PreparedBuild,
    section: ResolvedSection | undefined,
    order: Order,
    output: BuildOutput,
    signal: AbortSignal,
    update: (changes: Partial<BuildStatus>) => void,
  ) {
    try {
      const program = await driverFor(order).program(context, build, {
        section,
        args: order.runArguments ?? [],
        signal,
      });
      const { port, proxy } = order;
      await this.launcher.launch(
        program.site ? { site: { ...program.site, port, proxy } } : program,
        output,
        (exitCode) =>
          update(
            exitCode
              ? { state: 'failed', isRunFailure: true, exitCode, advice: this.advise(order, output, undefined, true) }
              : {},
          ),
      );
    } catch (error) {
      this.launcher.exited = Promise.resolve(1);
      if (signal.aborted) return;
      this.report(toFailure(error), output);
      update({ state: 'failed', isRunFailure: true, exitCode: 1, failure: toFailure(error) });
    }
  }

  /** Ends a failed build's log with its cause, where Haft can know it. */
  private advise(order: Order, output: BuildOutput, failure?: Failure, isRun = false): Advice | undefined {
    const advice = orElse(
      () => explainFailure(this.context, this.options.scope(), order, { output, failure, isRun }),
      undefined,
    );
    if (advice && this.options.onAdvice) this.options.onAdvice(advice);
    else if (advice) logFailure(output.log, advice, 'warning');
    return advice;
  }

  private report(failure: Failure, output: BuildOutput): void {
    output.reader.addFailure(failure);
    if (this.options.onFailure) this.options.onFailure(failure);
    else logFailure(output.log, failure);
  }

  private checkLater(build: PreparedBuild, { log }: BuildOutput): void {
    if (this.options.skipsNekoCheck || !this.context.settings.read().nekoCheck) return;
    this.check = new AbortController();
    this.checked = checkQuietly(this.context, build, { signal: this.check.signal, log });
  }
}
