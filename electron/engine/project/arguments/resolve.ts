import { isAbsolute, resolve } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import { HaftError } from '../../../../shared/errors';
import { classPathFlags, libraryFlags, libraryWords, parseLibraryReference } from '../../../../shared/hxml';
import { didYouMean } from '../../../../shared/nearest';
import { downloadOf, isLinked, type Pin } from '../../../../shared/pins/pin';
import { isFile, isFolder, isInside } from '../../system/paths';
import { type PinFolder, pinsOf } from '../pins';
import type { Scope } from '../scope';
import { type Section, splitSections } from './sections';
import { flatten, isInclude, meaningOf, type Option, TokenStream } from './tokens';

/** A section whose `-lib` lines have been replaced by what their pins say. */
export interface ResolvedSection extends Section {
  /** The pins that were used, by their stored names. */
  libraries: string[];
  /** `-lib` values that stay among the options, for the real haxelib, in the `mixed` and `haxelib` modes. */
  deferred: string[];
}

const movedToFront = new Set(['--wait', '--connect', '--display', '--server-listen', '--server-connect']);
const notForLibraries = new Set(['--next', '--each', '--connect', '--wait', '--cwd', '-C', '--run']);

/** Whether a pin is what `-lib name:VERSION`, or haxelib's `-lib name:git:URL#REF`, asks for. */
function satisfies(pin: Pin | undefined, version: string): boolean {
  if (!pin) return false;
  const source = downloadOf(pin)?.source;
  if (!/^(git|hg|dev)(:|$)/.test(version))
    return pin.version === version || (source?.kind === 'haxelib' && source.version === version);
  // A folder may stand for any checkout, as a development folder does for haxelib.
  if (isLinked(pin)) return true;
  if (!source || !('ref' in source)) return false;
  // A pin records a commit and not the branch that it came from, so only a commit can disagree with it.
  const [, commit = ''] = /#([0-9a-f]{7,40})$/.exec(version) ?? [];
  return source.ref?.startsWith(commit) ?? false;
}

/** The pin for a `-lib` value, or nothing if the real haxelib is to answer. */
function choosePin(scope: Scope, pins: PinFolder, option: Option, name: string, version?: string): string | undefined {
  if (scope.resolveLibs === 'haxelib') return undefined;
  const spelling = pins.spellingOf(name);
  if (spelling && (!version || satisfies(pins.get(spelling), version))) return spelling;
  if (scope.resolveLibs === 'mixed') return undefined;
  const place = option.within.length > 0 ? ` (${option.origin})` : '';
  // A line in the cache is not the user's to change.
  const isOwnLine = !isInside(scope.layout.cache, option.origin);
  if (!spelling) {
    const add = isInside(scope.layout.cache, scope.folder)
      ? "That library has pins of its own, which lack it. Use another version, and tell the library's author."
      : `Pin it with ${commandLine('haft add', name)}${isOwnLine ? `, or remove the line${place}` : ''}.`;
    const guess = didYouMean(name, pins.names());
    throw new HaftError('pin-missing', `-lib ${name} is missing ${pins.fileOf(name)}`, guess ? `${guess} ${add}` : add);
  }
  const pinned = pins.get(spelling)?.version;
  const source = version?.startsWith('git:') ? version : `${name}#${version}`;
  throw new HaftError(
    'pin-mismatch',
    `-lib ${name}:${version} asks for ${version}, but ${pins.fileOf(spelling)} pins ${pinned ?? 'no version'}.`,
    `${isOwnLine ? `Write \`-lib ${name}\`${place}, or change` : 'Change'} the pin with ${commandLine('haft add', source)}.`,
  );
}

/** lix writes some links with a path from the project's root, which must also work from a folder below it. */
function fromEither({ folder }: Scope, cwd: string, path: string, exists: (path: string) => boolean): string {
  const isFromRoot = cwd !== folder && !isAbsolute(path) && exists(resolve(folder, path));
  return resolve(isFromRoot && !exists(resolve(cwd, path)) ? folder : cwd, path);
}

function anchored(scope: Scope, cwd: string, option: Option): Option {
  if (cwd === scope.folder) return option;
  const path = fromEither(scope, cwd, meaningOf(option), isFolder);
  return path === resolve(cwd, meaningOf(option)) ? option : { ...option, value: path, expanded: undefined };
}

export function resolveSection(
  scope: Scope,
  section: Section,
  pins = pinsOf(scope),
  files = new Set<string>(),
): ResolvedSection {
  const { cwd } = section;
  const front: Option[] = [];
  const options: Option[] = [];
  const libraries = new Set<string>();
  const deferred = new Set<string>();
  const stream = new TokenStream(scope, [], files);

  // The names that one `-lib` line has yet to give wait here, behind the pin that is being read.
  const take = (option: Option) => {
    const [reference, ...others] = libraryFlags.has(option.text)
      ? libraryWords(meaningOf(option))
      : [meaningOf(option)];
    if (reference === undefined) return;
    const library = libraryFlags.has(option.text) ? parseLibraryReference(reference) : undefined;
    if (!library) return void (movedToFront.has(option.text) ? front : options).push(option);
    stream.putBack(others.flatMap((other) => ['-lib', other]).map((text) => ({ ...option, text, value: undefined })));
    const name = choosePin(scope, pins, option, library.name, library.version);
    if (!name) {
      deferred.add(reference);
      options.push({ ...option, text: '-lib', value: reference, expanded: undefined });
    } else if (!libraries.has(name)) {
      libraries.add(name);
      // A long chain of dependencies is not deep nesting, and each pin is read only once.
      stream.include(pins.fileOf(name), { ...option, within: [] }, cwd, true);
    }
  };

  for (const own of section.options) {
    take(own);
    for (let option = stream.next(); option; option = stream.next()) {
      if (notForLibraries.has(option.text)) {
        throw new HaftError(
          'bad-pin',
          `${option.origin}: ${option.text} is not allowed in a library's file.`,
          'Remove that line.',
        );
      }
      if (isInclude(option)) stream.include(fromEither(scope, cwd, option.text, isFile), option, cwd);
      else take(classPathFlags.has(option.text) ? anchored(scope, cwd, option) : option);
    }
  }
  return { ...section, options: [...front, ...options], libraries: [...libraries], deferred: [...deferred] };
}

/** Resolves compiler arguments as lix's `haxe` does. `files` gathers every hxml file and pin that was read. */
export function resolveArguments(
  scope: Scope,
  args: readonly string[],
  cwd: string,
  files = new Set<string>(),
): ResolvedSection[] {
  const pins = pinsOf(scope);
  return splitSections(scope, args, cwd, files).map((section) => resolveSection(scope, section, pins, files));
}

export const argumentsOf = ({ options, run, unread }: Section): string[] => [
  ...flatten(options),
  ...(unread?.words ?? run),
];

export const classPathsOf = ({ options, cwd }: Section): { path: string; option: Option }[] =>
  options
    .filter(({ text }) => classPathFlags.has(text))
    .map((option) => ({ path: resolve(cwd, meaningOf(option)), option }));
