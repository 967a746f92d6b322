import type { Trial } from '../../../shared/contract/builds';
import { HaftError, toFailure } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { countOf, type Problem } from '../../../shared/problems/reader';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { type Job, logFailure } from '../system/job';
import { chooseVersion } from '../toolchain/choose-version';
import type { BuildRequest } from './choice/targets';
import { BuildOutput } from './results/output';
import { type PreparedBuild, prepareBuild, runBuild } from './runner';

export interface TrialOptions {
  onChange?(trials: Trial[]): void;
  wrap(build: PreparedBuild, job: Job, work: () => Promise<number>): Promise<number>;
}

/** One cold build, which leaves no record. */
export async function buildOnTrial(
  context: Context,
  scope: Scope,
  request: BuildRequest,
  outer: Job,
  { wrap }: TrialOptions,
): Promise<Partial<Trial> & { error?: Problem }> {
  const output = new BuildOutput(scope.folder, outer.log);
  const job = { signal: outer.signal, log: output.log };
  let result: Partial<Trial> = { state: 'failed' };
  try {
    // An alias is settled here, since a download would write it to .haxerc.
    const isAlias = haxeVersionKind(scope.version) === 'alias';
    const version = isAlias ? await chooseVersion(context, scope.folder, scope.version, job.signal) : scope.version;
    const build = await prepareBuild(context, { ...scope, version }, request, job);
    const startedAt = Date.now();
    const exitCode = await wrap(build, job, () => runBuild(context, build, job, { onFolders: output.lookIn }));
    result = { state: exitCode === 0 ? 'succeeded' : 'failed', exitCode, milliseconds: Date.now() - startedAt };
    if (exitCode !== 0) output.reader.failed(exitCode);
  } catch (error) {
    if (job.signal.aborted) return { state: 'stopped' as const, log: output.lines() };
    logFailure(job.log, toFailure(error));
    output.reader.addFailure(toFailure(error));
  }
  const { problems } = output.reader;
  const warnings = countOf(problems, 'warning');
  const error = result.state === 'failed' ? problems.find(({ kind }) => kind === 'error') : undefined;
  const summary = error?.message.split('\n')[0] ?? (warnings > 0 ? count(warnings, 'warning') : '');
  return { ...result, summary, error, log: output.lines() };
}

/** Builds with each version in turn, since they write the same outputs. The pin is left alone. */
export async function tryVersions(
  context: Context,
  scope: Scope,
  request: BuildRequest,
  versions: readonly string[],
  job: Job,
  options: TrialOptions,
): Promise<Trial[]> {
  const invalid = versions.length === 0 ? '' : versions.find((version) => haxeVersionKind(version) === 'invalid');
  if (invalid !== undefined)
    throw new HaftError('bad-version', `"${invalid}" is not a Haxe version.`, 'List versions such as 4.2.5,4.3.6.');
  let trials = [...new Set(versions)].map((version): Trial => ({ version, state: 'waiting', summary: '', log: [] }));
  for (const { version } of trials) {
    const update = (changes: Partial<Trial>) => {
      trials = trials.map((trial) => (trial.version === version ? { ...trial, ...changes } : trial));
      options.onChange?.(trials);
    };
    update({ state: job.signal.aborted ? 'stopped' : 'running' });
    if (job.signal.aborted) continue;
    const { error: _, ...result } = await buildOnTrial(context, { ...scope, version }, request, job, options);
    update(result);
  }
  return trials;
}
