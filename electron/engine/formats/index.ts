import { basename, dirname, join } from 'node:path';
import { toFailure } from '../../../shared/errors';
import type { Description, Format, Reading, Subject } from './description';
import { describeFlow } from './flow';
import { describeHmm, hmmName } from './hmm';
import { describeHxml } from './hxml';
import { buildKindOf } from './kinds';
import { describeLime } from './lime';
import { describeManifest, manifestName } from './manifest';

const formats: Record<Description['kind'], Format> = {
  hxml: describeHxml,
  lime: describeLime,
  flow: describeFlow,
  manifest: describeManifest,
  hmm: describeHmm,
};

const kindOf = (file: string): Description['kind'] =>
  basename(file) === hmmName ? 'hmm' : basename(file) === manifestName ? 'manifest' : (buildKindOf(file) ?? 'hxml');

/** Describes one project file. It runs nothing, and never throws: what it cannot read is among the problems. */
export function describe(reading: Reading, subject: Subject): Description {
  const { file } = subject;
  const description: Description = {
    ...{ kind: kindOf(file), file, files: [file], includes: [], builds: false, targets: [], libraries: [] },
    ...{ classPaths: [], inputs: [], outputs: [], unknown: [], problems: [] },
  };
  try {
    formats[description.kind](description, subject, reading);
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
  if (kindOf(file) !== 'hxml' || dirname(file) === folder) return own();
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
