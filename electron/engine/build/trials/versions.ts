import type { Trial } from '../../../../shared/contract/builds';
import { HaftError } from '../../../../shared/errors';
import { count } from '../../../../shared/format';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { countOf } from '../../../../shared/problems/reader';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { reportProblems } from '../report-problems';
import type { TrialRequest } from './try-build';
import { firstError, stateWithHaxe, tryBuild } from './try-build';

export interface VersionTrials extends Omit<TrialRequest, 'state'> {
  versions: readonly string[];
  onChange?(trials: Trial[]): void;
}

export function requireVersions(versions: readonly string[]): readonly string[] {
  const invalid = versions.length === 0 ? '' : versions.find((version) => haxeVersionKind(version) === 'invalid');
  if (invalid === undefined) return versions;
  throw new HaftError('bad-version', `"${invalid}" is not a Haxe version.`, 'List versions such as 4.2.5,4.3.6.');
}

/** Builds with each version in turn. The pin is left alone. */
export async function tryVersions(
  context: Context,
  { versions, onChange, ...trial }: VersionTrials,
  job: Job,
): Promise<Trial[]> {
  requireVersions(versions);
  const outcomeOf = async (version: string): Promise<Partial<Trial>> => {
    const verdict = await tryBuild(context, { ...trial, state: stateWithHaxe(trial.scope, version) }, job);
    reportProblems(context, trial.request, `Haxe ${version}`, verdict.problems);
    const { problems, ...outcome } = verdict;
    const warnings = countOf(problems, 'warning');
    return {
      ...outcome,
      summary: firstError(verdict)?.message.split('\n')[0] ?? (warnings > 0 ? count(warnings, 'warning') : ''),
    };
  };
  let trials = [...new Set(versions)].map((version): Trial => ({ version, state: 'waiting', summary: '', log: [] }));
  for (const { version } of trials) {
    const update = (changes: Partial<Trial>) => {
      trials = trials.map((other) => (other.version === version ? { ...other, ...changes } : other));
      onChange?.(trials);
    };
    if (!job.signal.aborted) update({ state: 'running' });
    const stopped = (error: unknown) => (job.signal.aborted ? ({ state: 'stopped' } as const) : Promise.reject(error));
    update(job.signal.aborted ? { state: 'stopped' } : await outcomeOf(version).catch(stopped));
  }
  return trials;
}
