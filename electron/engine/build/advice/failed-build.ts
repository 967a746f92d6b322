import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Failure } from '../../../../shared/errors';
import { orElse } from '../../../../shared/errors';
import { splitLines } from '../../../../shared/hxml';
import type { LogLine } from '../../../../shared/log';
import { nameKey } from '../../../../shared/pins/pin';
import type { Problem } from '../../../../shared/problems/reader';
import { plainText } from '../../../../shared/problems/terminal-text';
import { describe, toolOf } from '../../formats';
import type { BuildRequest, Description } from '../../formats/description';
import type { PinStatus } from '../../graph/pins/pin-status';
import { pinStatuses } from '../../graph/pins/pin-status';
import { readingOf } from '../../graph/pins/reading';
import type { PinFolder } from '../../project/pins';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { ancestors, isInside } from '../../system/paths';
import { readText } from '../../system/text';
import { withTarget } from '../sections';

/** What is known of a build that has failed. */
export interface FailedBuild {
  context: Context;
  /** With the version that it was built with. */
  scope: Scope;
  description: Description;
  pins: PinStatus[];
  /** With their details. */
  errors: Problem[];
  /** The end of its log. */
  text: string;
  /** Set if Haft itself could not go on. */
  failure?: Failure;
}

const readLines = 200;

export function failedBuild(
  context: Context,
  scope: Scope,
  request: BuildRequest,
  pinned: PinFolder,
  { problems, log, failure }: { problems: readonly Problem[]; log: readonly LogLine[]; failure?: Failure },
): FailedBuild {
  const { host } = context;
  return {
    ...{ context, scope, failure },
    description: describe(readingOf(scope, host.platform, pinned), withTarget(host, scope, request)),
    pins: pinStatuses(scope, pinned),
    errors: problems.filter(({ kind }) => kind === 'error'),
    text: plainText(
      log
        .slice(-readLines)
        .map(({ text }) => text)
        .join('\n'),
    ),
  };
}

/** The downloaded library that holds a file. */
export const libraryAt = ({ pins }: Pick<FailedBuild, 'pins'>, file: string | undefined): PinStatus | undefined =>
  pins.find(({ root }) => root && file && isInside(root, file));

export const isOwnFile = ({ scope: { layout } }: FailedBuild, file: string | undefined): file is string =>
  file !== undefined &&
  !isInside(layout.cache, file) &&
  !isInside(layout.compilers, file) &&
  !isInside(layout.trials, file);

export const sourceOf = (file: string | undefined): string => (file && orElse(() => readText(file), '')) || '';

/** A module's text, and that of each import.hx that applies to it. */
export const sourceWithImports = (file: string): string =>
  [file, ...ancestors(dirname(file)).map((folder) => join(folder, 'import.hx'))].map(sourceOf).join('\n');

/** The libraries that have these types, or failing that their packages. */
function ownersOf({ pins }: FailedBuild, text: string): string[] {
  const downloaded = pins.filter(({ root }) => root);
  const having = (...path: string[]) =>
    downloaded.filter(({ classPaths }) => classPaths.some((folder) => existsSync(join(folder, ...path))));
  return [...text.matchAll(/\b((?:[a-z]\w*\.)*)_?([A-Z]\w*)/g)].slice(0, 100).flatMap(([, dotted = '', type]) => {
    const packages = dotted.split('.').filter(Boolean);
    const tries = [
      [...packages, `${type}.hx`],
      ...packages.map((_, index) => packages.slice(0, packages.length - index)),
    ];
    // Libraries add to the standard library's packages without owning them.
    const owners = tries.filter((path) => !/^(haxe|sys|js)$/.test(path.join())).map((path) => having(...path));
    return owners.find((found) => found.length > 0)?.map(({ name }) => name) ?? [];
  });
}

/** The libraries that the first errors are about, and the one that they are in. */
export function librariesBlamed(failed: FailedBuild): string[] {
  const [first] = failed.errors;
  const said = failed.errors
    .slice(0, 4)
    .map(({ message }) => message)
    .join('\n');
  const inside = libraryAt(failed, first?.place?.file)?.name;
  // A name that a library does not know is mostly one that it means to inherit.
  const isInherited = /^Unknown identifier|declared 'override'|overrides? parent|needed by/.test(first?.message ?? '');
  const parents = isInherited
    ? (sourceOf(first?.place?.file).match(/\b(extends|implements)\s+\w+\.[\w.]+/g) ?? [])
    : [];
  const about = ownersOf(failed, [said, ...parents].join('\n')).filter((name) => name !== inside);
  return [...new Set([...about, ...(inside ? [inside] : [])])];
}

/** Every library that could be at fault, the likeliest first. */
export function suspectsOf(failed: FailedBuild): string[] {
  const { place } = failed.errors[0] ?? {};
  const source = sourceOf(place?.file);
  const line = splitLines(source)[(place?.line ?? 0) - 1] ?? '';
  const tool = place ? undefined : toolOf(failed.description.file);
  const imports = place ? sourceWithImports(place.file) : '';
  // A field that a type lacks may be one that a library adds with `using`.
  const extensions = /has no field/.test(failed.errors[0]?.message ?? '')
    ? (imports.match(/^\s*using\s+[\w.]+/gm) ?? [])
    : [];
  const near = [...extensions, line, ...(imports.match(/\bextends\s+[\w.]+|^\s*import\s+[\w.]+/gm) ?? [])].join('\n');
  const needed = libraryAt(failed, place?.file)?.pin?.dependencies ?? failed.description.libraries;
  const all = [
    ...librariesBlamed(failed),
    ...(tool ? [tool] : []),
    ...ownersOf(failed, near),
    ...needed.map(({ name }) => name),
  ];
  return [...new Map(all.map((name) => [nameKey(name), name])).values()];
}
