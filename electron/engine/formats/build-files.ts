import { basename, dirname, join } from 'node:path';
import picomatch from 'picomatch';
import { orElse } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { entriesOf } from '../system/paths';
import { readText } from '../system/text';
import { describe, formatOf, isCompletionFile, toolOf } from '.';
import type { Reading } from './description';

const likeliestFirst = [
  /^build\.hxml$/i,
  /^(compile|main|project)\.\w+$/i,
  /^build/i,
  /^(?!(common|base|libs?|display|completion)\b)/i,
  /./,
];

/** A library's extraParams.hxml and include.xml, and the hxml made for a Lime or Flow project, are not builds. */
export function isBuildFile(file: string): boolean {
  const name = basename(file);
  const format = formatOf(name);
  if (!format?.isBuild || format.isPart?.(name) || isCompletionFile(name)) return false;
  return orElse(() => format.recognizes?.(name, () => readText(file) ?? '') !== false, false);
}

/** The names of the build files in a folder that match a pattern in any letter case, the likeliest first. */
export function buildFilesIn(folder: string, pattern: string): string[] {
  const matches = picomatch(pattern, { nocase: true });
  const rank = (name: string) => likeliestFirst.findIndex((likely) => likely.test(name));
  return entriesOf(folder)
    .filter((entry) => !entry.isDirectory() && matches(entry.name) && isBuildFile(join(folder, entry.name)))
    .map(({ name }) => name)
    .sort((a, b) => rank(a) - rank(b) || byCodeUnit(a, b));
}

/**
 * Whether a file would build nothing by itself: an hxml with no target, program or command. One that is broken is no
 * fragment, since building it says what is wrong. Nor is one that runs a macro, unless another beside it includes it.
 */
export function isFragment(reading: Reading, file: string): boolean {
  if (toolOf(file)) return false;
  const cwd = dirname(file);
  const { builds, runsMacro, problems } = describe(reading, { file, cwd });
  if (builds || problems.length > 0) return false;
  const includesIt = (name: string) =>
    describe(reading, { file: join(cwd, name), cwd }).includes.some(({ to }) => to === file);
  return !runsMacro || buildFilesIn(cwd, '*.hxml').some(includesIt);
}

/** The likeliest one that builds something comes first. */
export function hxmlFilesIn(reading: Reading, folder: string): string[] {
  const names = buildFilesIn(folder, '*.hxml');
  const first = names.find((name) => !isFragment(reading, join(folder, name)));
  return first ? [first, ...names.filter((name) => name !== first)] : names;
}
