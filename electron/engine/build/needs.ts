import { basename } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { nameKey } from '../../../shared/pins/pin';
import { toolOf } from '../formats';
import type { Description } from '../formats/description';
import { impliedLibrary } from '../formats/hxml';
import { matchesLimeVersion } from '../formats/lime';
import { withDependencies } from '../graph/pins/reading';
import { type DownloadOptions, downloadAll } from '../install/download-all';
import { settleAlias } from '../plan/use';
import type { ResolvedSection } from '../project/arguments/resolve';
import { pinsOf } from '../project/pins';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { type Job, logFailure } from '../system/job';

function librariesOf(scope: Scope, sections: ResolvedSection[]): string[] | undefined {
  // What the compiler has yet to read may ask for any of them.
  if (sections.length === 0 || sections.some(({ unread }) => unread)) return undefined;
  const implied = withDependencies(
    pinsOf(scope),
    sections.flatMap((section) => impliedLibrary(section) ?? []),
  );
  return [...sections.flatMap(({ libraries }) => libraries), ...implied];
}

/** Downloads the toolchain and the libraries that these sections use, or without sections all of them. */
export async function downloadForBuild(
  context: Context,
  scope: Scope,
  sections: ResolvedSection[],
  job: Job,
  purpose: DownloadOptions['purpose'] = 'build',
): Promise<Scope> {
  const settle = purpose === 'question' ? undefined : (unsettled: Scope) => settleAlias(context, unsettled, job);
  const report = await downloadAll(context, scope, job, { libraries: librariesOf(scope, sections), purpose, settle });
  if (report.downloaded.length > 0) job.log('step', `Ready after ${count(report.downloaded.length, 'download')}`);
  // Most builds never use Neko, so going without it is only worth a warning.
  const [fatal, ...others] = report.failures.filter(({ part }) => part !== 'neko');
  if (!fatal) for (const failure of report.failures) logFailure(job.log, failure, 'warning');
  for (const failure of others) logFailure(job.log, failure);
  if (fatal) throw HaftError.from(fatal);
  return report.scope;
}

/** Says where a pin overrides the version in a Lime or Flow project, and which libraries the tool will not find. */
export function warnOfPins(scope: Scope, { file, libraries }: Description, { log }: Job): void {
  if (!toolOf(file) || scope.resolveLibs === 'haxelib') return;
  const pins = new Map(
    pinsOf(scope)
      .all()
      .map((entry) => [nameKey(entry.name), entry]),
  );
  const warnings = new Set<string>();
  for (const { name, version, by, via, isOptional } of libraries.filter((need) => !need.local)) {
    const asker = via ?? basename(by);
    const pinned = pins.get(nameKey(name));
    const actual = pinned?.pin?.version;
    const isNumber = version !== undefined && /^[\d*]/.test(version);
    if (isNumber && actual && !matchesLimeVersion(version, actual))
      warnings.add(`${asker} asks for ${name} ${version}, but its pin is ${actual}, which is used.`);
    else if (!pinned && !isOptional && scope.resolveLibs === 'scoped' && name !== toolOf(file))
      warnings.add(`${asker} needs ${name}, which is not pinned. Run \`haft import\`, or \`haft add ${name}\`.`);
  }
  for (const warning of warnings) log('warning', warning);
}
