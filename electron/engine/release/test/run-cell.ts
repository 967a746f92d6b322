import { join } from 'node:path';
import type { TestCell } from '../../../../shared/contract/release';
import { HaftError } from '../../../../shared/errors';
import { formatDuration } from '../../../../shared/format';
import type { LogLine } from '../../../../shared/log';
import { driverFor } from '../../build/drivers';
import type { ChosenBuild } from '../../build/order';
import { runtimeOf } from '../../build/run/own-commands';
import type { Program } from '../../build/run/program';
import { programOfSection } from '../../build/run/program';
import { foldersOf } from '../../build/sections';
import type { TrialRequest, TrialRun, Verdict } from '../../build/trials/try-build';
import { stateWithHaxe, tryBuild } from '../../build/trials/try-build';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { resolveSection } from '../../project/arguments/resolve';
import { isInterpretFlag, isMain, ownOption, targetOf, withoutEffects } from '../../project/arguments/target';
import type { Option } from '../../project/arguments/tokens';
import type { Scope } from '../../project/scope';
import { compileSection, compileSections } from '../../server/compile';
import type { Context } from '../../storage/context';
import { findProgram } from '../../system/find-program';
import type { Host } from '../../system/host';
import { pathDelimiter } from '../../system/host';
import type { Job } from '../../system/job';
import { ancestors, isFolder } from '../../system/paths';
import { runProcess } from '../../system/process';
import type { Command } from '../../system/spawn';
import { withTimeLimit } from '../../system/time-limit';
import { toolchainEnvironment } from '../../toolchain/environment';
import type { PlannedCell, Steps } from './cells';
import { failedAssertions, reportLine, reportsFailure } from './reports';

export interface CellOrder {
  scope: Scope;
  planned: PlannedCell;
  version: string;
  seconds: number;
  wrap?: TrialRequest['wrap'];
}

type Outcome = Omit<TestCell, 'file' | 'haxe' | 'target'> & { log: LogLine[] };

/** Node looks for packages from the script's folder, which is no longer the project's. */
function withNodePath(host: Host, command: Command): Command {
  const folders = ancestors(command.cwd).map((folder) => join(folder, 'node_modules'));
  const path = [...folders.filter(isFolder), command.env.NODE_PATH].filter(Boolean).join(pathDelimiter(host));
  return { ...command, env: { ...command.env, NODE_PATH: path || undefined } };
}

/** One cell's compiling and running. */
class CellRun {
  /** What a failure would now be a failure of. */
  stage: 'compile' | 'test' = 'compile';
  /** Set if there was nothing to run. */
  skipped?: string;

  constructor(
    private readonly trial: TrialRun,
    private readonly signal: AbortSignal,
  ) {}

  /** A tool's project, a command, or a file of commands. */
  async whole(): Promise<number> {
    const { context, build, compile } = this.trial;
    if (build.sections.length > 0) this.stage = 'test';
    const status = await compile(build, this.signal, { runsLater: true });
    if (status !== 0 || build.sections.length > 0) return status;
    const launch = { args: (build.request as ChosenBuild).runArguments ?? [], signal: this.signal };
    return this.start(await driverFor(build.request).program(context, build, launch));
  }

  async inSteps({ compiled, runner, args: own }: Steps, { request, target }: PlannedCell): Promise<number> {
    const { context, build, compile, output } = this.trial;
    const { signal } = this;
    const [before, after] = [build.sections.slice(0, compiled.length), build.sections.slice(compiled.length)];
    const section = before.at(-1) as ResolvedSection;
    const { platform, main } = targetOf(section);
    const args = [...own, ...(request.runArguments ?? [])];
    const compileOnly = (sections: ResolvedSection[]) =>
      compile({ ...build, request: { ...request, target }, sections }, signal);
    const follow = async () =>
      after.length > 0 ? compileSections(context, build.scope, after, { signal, log: output.log }) : 0;
    if (!runner && (!main || section.options.some(({ text }) => text === '--no-output'))) {
      this.skipped = `It compiles, but has no ${main ? 'output' : 'main class'} to run.`;
      return compileOnly(before);
    }
    if (platform === 'interp') return (await this.interpret(before, args, compileOnly)) || follow();
    // Before the compiler's time is spent, since this fails if the runtime is missing.
    const program = runner ? this.requireRuntime(runner) : await this.programOf(section, args);
    const status = await compileOnly(before);
    if (status !== 0) return status;
    if (runner) this.stage = 'test';
    return (await follow()) || (program ? this.start(program) : 0);
  }

  /** The interpreter compiles and runs in one go, so only after a failure are the two told apart. */
  private async interpret(
    sections: ResolvedSection[],
    args: string[],
    compile: (all: ResolvedSection[]) => Promise<number>,
  ) {
    const { context, build } = this.trial;
    const section = sections.at(-1) as ResolvedSection;
    const options = section.options.filter((option) => !isInterpretFlag(option) && !isMain(option));
    const run = ['--run', targetOf(section).main ?? '', ...section.run.slice(2), ...args];
    const status = await compile([...sections.slice(0, -1), args.length > 0 ? { ...section, options, run } : section]);
    const quiet = { signal: this.signal, log: () => undefined };
    if (status === 0 || (await compileSection(context, build.scope, withoutEffects(section), quiet)) === 0)
      this.stage = 'test';
    return status;
  }

  private programOf(section: ResolvedSection, args: string[]): Promise<Program> {
    const { context, build } = this.trial;
    // The define reaches no compiler. It keeps JavaScript out of the preview.
    const forNode = { ...section, options: [...section.options, ownOption('-D', 'nodejs')] };
    return programOfSection(context, { ...build, sections: [] }, { section: forNode, args, signal: this.signal });
  }

  private requireRuntime(runner: Option): undefined {
    const { context, build } = this.trial;
    const [name, env] = [runtimeOf(runner), toolchainEnvironment(context.host, build.scope)];
    if (name && !findProgram({ platform: context.host.platform, env }, name))
      throw new HaftError('runtime-missing', `Its --cmd line needs ${name}, which is not on PATH.`);
  }

  private async start(program: Program): Promise<number> {
    const { context, output } = this.trial;
    if (program.site) throw new HaftError('runtime-missing', 'It runs only in a browser.');
    this.stage = 'test';
    output.log('step', `Running ${program.name}`);
    const command = withNodePath(context.host, program.command);
    return runProcess(context.host, command, { signal: this.signal, onLines: output.log });
  }
}

/** Runs `work` with a signal that ends it after a time, and ends whatever it has left running. */
async function runInTime(seconds: number, outer: AbortSignal, work: (signal: AbortSignal) => Promise<number>) {
  const status = await withTimeLimit(seconds * 1000, (limit) => work(limit.signal).finally(() => limit.abort()), outer);
  if (status !== undefined) return status;
  const hint = 'Look for a test that never ends, or allow more with `haft test --timeout SECONDS`.';
  throw new HaftError('timeout', `It was stopped at its time limit of ${formatDuration(seconds * 1000)}.`, hint);
}

function judge(
  { failure, exitCode, milliseconds, log, problems: all }: Verdict,
  run: CellRun | undefined,
  folders: string[],
): Outcome {
  const skipped = failure?.code === 'runtime-missing' ? failure.message : exitCode === 0 && run?.skipped;
  if (skipped) return { state: 'skipped', reason: skipped, problems: [], log };
  const report = run?.stage === 'test' ? log.map(reportLine) : [];
  const warnings = all.filter(({ kind, library }) => kind === 'warning' && !library);
  if (exitCode === 0 && !reportsFailure(report))
    return { state: 'passed', milliseconds, exitCode, problems: warnings, log };
  const assertions = failedAssertions(report, folders);
  const others = all.filter(({ kind }) => kind === 'error' || kind === 'frame');
  const errors = assertions.length > 0 && !failure ? assertions : [...others, ...assertions];
  const cause = failure?.code === 'timeout' ? 'timeout' : failure || !run ? 'setup' : run.stage;
  const first = (failure ?? errors.find(({ kind }) => kind === 'error'))?.message ?? 'Its report lists a failure.';
  return {
    state: 'failed',
    cause,
    reason: first.split('\n')[0],
    milliseconds,
    exitCode,
    problems: [...errors, ...warnings],
    log,
  };
}

/** Builds and runs one cell as a trial, so that the project's pins and output stay as they are. */
export async function runCell(context: Context, order: CellOrder, job: Job): Promise<Outcome> {
  const { scope, planned, version, seconds, wrap } = order;
  if (planned.skipped) return { state: 'skipped', reason: planned.skipped, problems: [], log: [] };
  let steps: Steps | undefined;
  let run: CellRun | undefined;
  let folders: string[] = [];
  const sections: TrialRequest['sections'] = (onTrial, aside) => {
    steps = planned.steps?.(aside) as Steps;
    return [...steps.compiled, ...steps.after].map((section) => resolveSection(onTrial, section));
  };
  const perform = (trial: TrialRun) =>
    runInTime(seconds, job.signal, (signal) => {
      folders = [...new Set([...trial.build.sections.flatMap(foldersOf), ...trial.build.description.classPaths])];
      run = new CellRun(trial, signal);
      return steps ? run.inSteps(steps, planned) : run.whole();
    });
  const trial = { scope, state: stateWithHaxe(scope, version), request: planned.request, wrap, perform };
  const verdict = await tryBuild(context, { ...trial, sections: planned.steps && sections }, job);
  return judge(verdict, run, folders);
}
