import { constants, existsSync, lstatSync, mkdirSync, writeFileSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import type { Trial } from '../../../../shared/contract/builds';
import type { Failure } from '../../../../shared/errors';
import { cancelled, failuresOf } from '../../../../shared/errors';
import type { LogLine } from '../../../../shared/log';
import { pinFolderName } from '../../../../shared/pins/pin';
import type { Problem } from '../../../../shared/problems/reader';
import { dueScripts, shownHooks } from '../../install/scripts/due';
import type { PreparedPlan } from '../../plan/draft';
import { withPatchesOnTrial } from '../../plan/patches/on-trial';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { haxercName, haxercWithVersion } from '../../project/haxerc';
import type { Scope } from '../../project/scope';
import { projectVariable, trialVariable } from '../../project/scope';
import { ProjectState } from '../../project/state';
import type { Context } from '../../storage/context';
import { removeTree } from '../../system/files';
import type { Job } from '../../system/job';
import { logFailure } from '../../system/job';
import { isFolder, isInside, realPath } from '../../system/paths';
import { withScratch } from '../../system/staging';
import { decodeText } from '../../system/text';
import { preserving } from '../../system/transaction';
import { walk } from '../../system/walk';
import { choicesOf } from '../choice/choices';
import { driverFor } from '../drivers';
import type { BuildOptions } from '../drivers/driver';
import type { ChosenBuild } from '../order';
import { withVariables } from '../order';
import { aloneOnOutput } from '../output-turns';
import { prepareBuild, runBuild } from '../prepare';
import { BuildOutput } from '../results/output';
import type { PreparedBuild } from '../sections';

export interface Verdict extends Pick<Trial, 'milliseconds' | 'exitCode'> {
  state: 'succeeded' | 'failed';
  problems: Problem[];
  log: LogLine[];
  /** Set if Haft itself could not go on. */
  failure?: Failure;
}

export interface TrialRequest {
  /** The project as it is. */
  scope: Scope;
  /** The compiler and the pins to build with. */
  state: ProjectState;
  request: ChosenBuild;
  /** Checks the types, generates nothing and runs no command. */
  onlyChecks?: boolean;
  /** Puts the plugins around the build. */
  wrap?(build: PreparedBuild, job: Job, work: () => Promise<number>): Promise<number>;
  /** Takes the place of the file's own sections. `aside` is a scratch folder for outputs. */
  sections?(scope: Scope, aside: string): ResolvedSection[];
  /** Whether the output has to be written where the file says. What was there is put back. */
  staysInPlace?(build: PreparedBuild): boolean;
  /** Takes the place of the plain build, to run or pack its output while that exists. It gives the exit code. */
  perform?(run: TrialRun): Promise<number>;
}

/** A trial that is ready to be built. */
export interface TrialRun {
  context: Context;
  build: PreparedBuild;
  output: BuildOutput;
  /** The folder that the output has been sent to, if it could be. */
  aside?: string;
  /** Builds, with the plugins around it. */
  compile(build: PreparedBuild, signal: AbortSignal, options?: BuildOptions): Promise<number>;
}

const trialFolder = (scope: Scope, scratch: string) => join(scratch, basename(scope.folder) || 'project');

/** Writes a state where the shims that the build starts can read it. While it is there, a prune spares what it uses. */
function scopeOnTrial({ scope, state }: TrialRequest, scratch: string): Scope {
  const folder = trialFolder(scope, scratch);
  mkdirSync(join(folder, pinFolderName), { recursive: true });
  for (const [path, bytes] of state.pinning()) {
    const text = decodeText(bytes).replaceAll('${__dirname}', () => join(scope.folder, pinFolderName));
    writeFileSync(join(folder, path), text, { mode: 0o600 });
  }
  return { ...scope, ...state.haxerc, env: { ...scope.env, [projectVariable]: scope.folder, [trialVariable]: folder } };
}

/** Lets a build write its outputs where its commands expect them, and then puts back what was there. */
async function preservingOutputs(
  { scope, request, description }: PreparedBuild,
  scratch: string,
  work: () => Promise<number>,
  writesElsewhere = false,
) {
  // An output that holds the sources cannot be told from them.
  const isOwn = (output: string) =>
    ![request.cwd, scope.folder, ...description.classPaths].some((path) => isInside(output, path));
  const outputs = description.outputs.filter(isOwn);
  const copies = outputs
    .filter((output) => !writesElsewhere && isFolder(output))
    .map((folder, index) => ({ folder, copy: join(scratch, `.kept-${index}`) }));
  const absent = outputs.filter((output) => !existsSync(output));
  const options = {
    recursive: true,
    preserveTimestamps: true,
    verbatimSymlinks: true,
    mode: constants.COPYFILE_FICLONE,
  };
  for (const { folder, copy } of copies) await cp(realPath(folder), copy, options);
  const restoreFolders = async () => {
    for (const output of absent.filter(isFolder)) await removeTree(output);
    for (const { folder, copy } of copies) {
      const { files } = walk(folder, { enters: () => true, takes: () => true, skipsLinks: true });
      for (const file of files) if (!existsSync(join(copy, relative(folder, file)))) await removeTree(file);
      await cp(copy, realPath(folder), { ...options, filter: (from) => !lstatSync(from).isSymbolicLink() });
    }
  };
  return preserving(
    scope.layout.journals,
    outputs.filter((output) => !isFolder(output)),
    () => work().finally(restoreFolders),
  );
}

async function buildOnTrial(given: Context, asked: TrialRequest, { signal, log }: Job): Promise<Verdict> {
  const [context, scope] = await withVariables(given, asked.scope, asked.request);
  const trial = { ...asked, scope };
  const output = new BuildOutput(trial.scope.folder, log, trial.perform && context.layout.cache);
  const job = { signal, log: output.log };
  const compile = async (scratch: string) => {
    const onTrial = scopeOnTrial(trial, scratch);
    const aside = join(scratch, '.output');
    const build = await prepareBuild(context, onTrial, trial.request, job, trial.sections?.(onTrial, aside));
    let startedAt = Date.now();
    const driver = driverFor(trial.request);
    const checksIn = trial.onlyChecks && driver.check ? aside : undefined;
    const { wrap } = !checksIn && choicesOf(trial.scope).plugins.length > 0 ? trial : {};
    const elsewhere = checksIn ? build : !wrap && !trial.staysInPlace?.(build) && driver.redirect?.(build, aside);
    const run: TrialRun = {
      ...{ context, output, build: elsewhere || build, aside: elsewhere ? aside : undefined },
      compile(own, until, options) {
        const work = () => runBuild(context, own, output, until, { ...options, checksIn });
        return wrap?.(own, { ...job, signal: until }, work) ?? work();
      },
    };
    const work = () => {
      startedAt = Date.now();
      return trial.perform?.(run) ?? run.compile(run.build, signal);
    };
    const preserved = () => preservingOutputs(build, scratch, work, Boolean(elsewhere));
    // Those that perform run side by side, so only one that writes the project's output may put it back.
    const exitCode = await (trial.perform && elsewhere
      ? work()
      : aloneOnOutput(given.host, scope, build, job, preserved));
    if (exitCode !== 0) output.reader.failed(exitCode);
    return { exitCode, milliseconds: Date.now() - startedAt };
  };
  return withScratch(context.layout.trials, async (scratch) => {
    const result = await compile(scratch).catch((error) => {
      // The pins on trial stand for the project's own.
      const named = (failure: Failure) => ({
        ...failure,
        message: failure.message.replaceAll(trialFolder(trial.scope, scratch), () => trial.scope.folder),
      });
      const failures = failuresOf(signal.aborted ? cancelled() : error).map(named);
      for (const failure of failures) {
        logFailure(job.log, failure);
        output.reader.addFailure(failure);
      }
      return { exitCode: undefined, failure: failures[0] };
    });
    return {
      ...result,
      state: result.exitCode === 0 ? 'succeeded' : 'failed',
      problems: output.reader.problems,
      log: output.lines(),
    };
  });
}

/** One cold build with another compiler, other pins or other patches. It leaves the project's files and output as it found them. */
export const tryBuild = (context: Context, asked: TrialRequest, job: Job): Promise<Verdict> =>
  withPatchesOnTrial(context.layout, asked.state, async (state, named) => {
    const verdict = await buildOnTrial(context, { ...asked, state }, job);
    const problems = verdict.problems.map((problem) =>
      problem.place ? { ...problem, place: { ...problem.place, file: named(problem.place.file) } } : problem,
    );
    return { ...verdict, problems };
  });

export const firstError = ({ state, problems }: Verdict): Problem | undefined =>
  state === 'failed'
    ? (problems.find(({ kind }) => kind === 'error') ?? { kind: 'error', message: 'The build failed.' })
    : undefined;

/** A plan whose trial has run the scripts that each copy needs once. */
export function afterTrial(context: Context, prepared: PreparedPlan): PreparedPlan {
  const scripts = prepared.scripts.map((due) => ({
    ...dueScripts(context, prepared.scope, due.status),
    onInstall: due.onInstall,
  }));
  return { ...prepared, scripts, plan: { ...prepared.plan, hooks: shownHooks(scripts) } };
}

/** The project as it is, but for its version of Haxe. */
export function stateWithHaxe({ folder, resolveLibs }: Scope, version: string): ProjectState {
  const present = new ProjectState(folder);
  return present.with(haxercName, haxercWithVersion(haxercName, present.bytes(haxercName), version, resolveLibs));
}
