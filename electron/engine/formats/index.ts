import { basename, dirname, join } from 'node:path';
import { toFailure } from '../../../shared/errors';
import { ancestors, isFile, isFolder, isInside } from '../system/paths';
import type { BuildFile, BuildRequest, Description, Format, Reading } from './description';
import { blankDescription } from './description';
import { flowFormat } from './flow';
import { hmmFormat } from './hmm';
import { hxmlFormat } from './hxml';
import { limeFormat } from './lime';
import { manifestFormat } from './manifest';
import { nmeFormat } from './nme';

const formats: Format[] = [hxmlFormat, nmeFormat, limeFormat, flowFormat, manifestFormat, hmmFormat];

export const formatOf = (file: string): Format | undefined =>
  formats.find(({ matches }) => matches(basename(file), file));

/** The library whose tool builds a file, if the compiler does not read it itself. */
export const toolOf = (file: string): string | undefined => formatOf(file)?.tool;

export const isCompletionFile = (file: string): boolean =>
  file.endsWith('.hxml') && toolOf(file.slice(0, -5)) !== undefined;

/** Describes one project file. It runs nothing, and never throws: what it cannot read is among the problems. */
export function describe(reading: Reading, request: BuildRequest): Description {
  const { file } = request;
  const format = formatOf(file) ?? hxmlFormat;
  const description = blankDescription(format.kind, file);
  if (request.command)
    return { ...description, builds: true, classPaths: [request.cwd], unknown: [`what \`${request.command}\` does`] };
  try {
    format.describe(description, request, reading);
  } catch (error) {
    description.problems.push({ file, failure: toFailure(error) });
  }
  for (const list of ['files', 'classPaths', 'inputs', 'outputs', 'unknown'] as const)
    description[list] = [...new Set(description[list])];
  return description;
}

/** How much of what an hxml file names is not there. */
function absencesIn({ classPaths, mains = [], problems }: Description): number {
  const isFound = (main: string) => classPaths.some((path) => isFile(`${join(path, ...main.split('.'))}.hx`));
  return (
    problems.length +
    classPaths.filter((path) => !isFolder(path)).length +
    mains.filter((main) => !isFound(main)).length
  );
}

/**
 * Describes a build file in the folder where its paths hold. An hxml file may count them from its own folder, or from one
 * above it. `preferred` stands unless another is better. A tool always runs beside its file.
 */
export function describeWhereItRuns(reading: Reading, file: string, preferred: string): Description & BuildFile {
  const from = (cwd: string) => ({ ...describe(reading, { file, cwd }), cwd });
  if (formatOf(file) !== hxmlFormat) return from(dirname(file));
  let best = from(preferred);
  for (const cwd of ancestors(dirname(file))) {
    if (!isInside(reading.place.folder, cwd) || cwd === preferred) continue;
    const absences = absencesIn(best);
    const other = absences > 0 ? from(cwd) : best;
    if (other !== best && absencesIn(other) < absences) best = other;
  }
  return best;
}

/** Describes a project's files, given by their paths from its root. One that another includes is read only as its part. */
export function describeProject(reading: Reading, paths: readonly string[]): Description[] {
  const { folder } = reading.place;
  const all = paths.map((path) => describeWhereItRuns(reading, join(folder, path), folder));
  const included = new Set(all.flatMap(({ includes }) => includes.map(({ to }) => to)));
  const kept = new Set(all.filter(({ file }) => !included.has(file)));
  const covered = new Set([...kept].flatMap(({ files }) => files));
  // Files that only include each other.
  for (const description of all) {
    if (covered.has(description.file)) continue;
    kept.add(description);
    for (const file of description.files) covered.add(file);
  }
  return all.filter((description) => kept.has(description));
}
