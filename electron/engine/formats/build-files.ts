import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import picomatch from 'picomatch';
import { orElse } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { ProjectState } from '../project/state';
import { ancestors, entriesOf, isInside } from '../system/paths';
import { readText } from '../system/text';
import { describe, describeWhereItRuns, formatOf, isCompletionFile, toolOf } from '.';
import type { Reading } from './description';
import { otherFrameworkIn } from './other-frameworks';
import { projectFilesOf } from './project-files';

const likeliestFirst = [
  /^build\.hxml$/i,
  /^(compile|main|project)\.\w+$/i,
  /^build/i,
  /^(?!(common|base|libs?|display|completion)\b)/i,
  /./,
];

const rank = (name: string) => likeliestFirst.findIndex((likely) => likely.test(name));

/** A library's extraParams.hxml and include.xml, and the hxml made for a Lime or Flow project, are not builds. */
export function isBuildFile(file: string): boolean {
  const name = basename(file);
  const format = formatOf(file);
  if (!format?.isBuild || format.isPart?.(name) || isCompletionFile(name)) return false;
  return orElse(() => format.recognizes?.(name, () => readText(file) ?? '') !== false, false);
}

/** The names of the build files in a folder that match a pattern in any letter case, the likeliest first. */
export function buildFilesIn(folder: string, pattern: string): string[] {
  const matches = picomatch(pattern, { nocase: true });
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
  const folder = dirname(file);
  const { builds, runsMacro, problems, cwd } = describeWhereItRuns(reading, file, folder);
  if (builds || problems.length > 0) return false;
  const includesIt = (name: string) =>
    describe(reading, { file: join(folder, name), cwd }).includes.some(({ to }) => to === file);
  return !runsMacro || buildFilesIn(folder, '*.hxml').some(includesIt);
}

export const isDocumentation = (reading: Reading, file: string): boolean =>
  !toolOf(file) &&
  (/(^|[-_.]|gen|build|api)(docs?|dox|documentation)\.hxml$/i.test(basename(file)) ||
    describeWhereItRuns(reading, file, dirname(file)).isDocumentation === true);

/** Whether a file is fit to be built when none is named. */
export const isMainBuild = (reading: Reading, file: string): boolean =>
  !isFragment(reading, file) && !isDocumentation(reading, file);

const asideFolder = /(^|\/)(tests?|specs?|samples?|examples?|demos?|tools?|docs?|bench\w*|templates?)\//i;
/** The interpreter runs the program, which may want arguments. The others need a native compiler. */
const needsMoreThanHaxe = /^(interp|cpp|cs|java|jvm)\b|^hl .*\.c$/;

/**
 * The builds in a project's subfolders, the likeliest first: its own before tests and samples, and one that needs only the
 * compiler before one that needs more. Other people's libraries and other projects are left out.
 */
export function buildFilesBelow(reading: Reading): string[] {
  const { folder } = reading.place;
  const isForeign = (path: string) =>
    ancestors(dirname(join(folder, path))).some(
      (above) =>
        above !== folder && isInside(folder, above) && (existsSync(join(above, '.git')) || otherFrameworkIn(above)),
    );
  const ranked = projectFilesOf(new ProjectState(folder)).flatMap((path) => {
    const file = join(folder, path);
    if (!path.includes('/') || isForeign(path) || !isBuildFile(file) || !isMainBuild(reading, file)) return [];
    const { targets, unknown, libraries } = toolOf(file)
      ? { targets: [], unknown: [], libraries: [] }
      : describeWhereItRuns(reading, file, dirname(file));
    const needsMore = unknown.length > 0 || targets.some((target) => needsMoreThanHaxe.test(target));
    const marks = [
      asideFolder.test(path),
      path.split('/').length,
      !toolOf(file),
      rank(basename(file)),
      needsMore,
      libraries.length,
    ];
    return { file, marks: marks.map(Number) };
  });
  const order = (a: number[], b: number[]) => a.map((mark, index) => mark - (b[index] ?? 0)).find(Boolean) ?? 0;
  return ranked.sort((a, b) => order(a.marks, b.marks)).map(({ file }) => file);
}

/** The likeliest one that builds something comes first. */
export function hxmlFilesIn(reading: Reading, folder: string): string[] {
  const names = buildFilesIn(folder, '*.hxml');
  const first = names.find((name) => isMainBuild(reading, join(folder, name)));
  return first ? [first, ...names.filter((name) => name !== first)] : names;
}
