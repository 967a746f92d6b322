import { basename, dirname, join } from 'node:path';
import { toFailure } from '../../../shared/errors';
import type { BuildRequest, Description, Format, Reading } from './description';
import { flowFormat } from './flow';
import { hmmFormat } from './hmm';
import { hxmlFormat } from './hxml';
import { limeFormat } from './lime';
import { manifestFormat } from './manifest';

const formats: Format[] = [hxmlFormat, limeFormat, flowFormat, manifestFormat, hmmFormat];

/** By the file's name alone. */
export const formatOf = (file: string): Format | undefined => formats.find(({ matches }) => matches(basename(file)));

/** The library whose tool builds a file, if the compiler does not read it itself. */
export const toolOf = (file: string): string | undefined => formatOf(file)?.tool;

export const isCompletionFile = (file: string): boolean =>
  file.endsWith('.hxml') && toolOf(file.slice(0, -5)) !== undefined;

/** Describes one project file. It runs nothing, and never throws: what it cannot read is among the problems. */
export function describe(reading: Reading, request: BuildRequest): Description {
  const { file } = request;
  const format = formatOf(file) ?? hxmlFormat;
  const description: Description = {
    ...{ kind: format.kind, file, files: [file], includes: [], builds: false, targets: [], libraries: [] },
    ...{ classPaths: [], inputs: [], outputs: [], unknown: [], problems: [] },
  };
  try {
    format.describe(description, request, reading);
  } catch (error) {
    description.problems.push({ file, failure: toFailure(error) });
  }
  for (const list of ['files', 'classPaths', 'inputs', 'outputs', 'unknown'] as const)
    description[list] = [...new Set(description[list])];
  return description;
}

function describeEntry(reading: Reading, file: string): Description {
  const { folder } = reading.place;
  const own = () => describe(reading, { file, cwd: dirname(file) });
  if (formatOf(file) !== hxmlFormat || dirname(file) === folder) return own();
  // An hxml file in a subfolder may be meant to run there or at the root.
  const fromRoot = describe(reading, { file, cwd: folder });
  const other = fromRoot.problems.length > 0 ? own() : undefined;
  return other && other.problems.length < fromRoot.problems.length ? other : fromRoot;
}

/** Describes a project's files, given by their paths from its root. One that another includes is read only as its part. */
export function describeProject(reading: Reading, paths: readonly string[]): Description[] {
  const all = paths.map((path) => describeEntry(reading, join(reading.place.folder, path)));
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
