import { existsSync } from 'node:fs';
import { dirname, join, posix, relative, sep } from 'node:path';
import { errorCode, HaftError } from '../../../shared/errors';
import { isSafeLibraryName, nameKey } from '../../../shared/pins/pin';
import { isJsonObject, type JsonObject, parseJsonObject, readJsonIfValid } from '../system/json';
import { entriesOf, isFile, isFolder, withForwardSlashes } from '../system/paths';
import { readText } from '../system/text';
import { walk } from '../system/walk';
import type { Format } from './description';

export const manifestName = 'haxelib.json';

/** What a library's folder says about it, by lix's rules and as loosely as haxelib reads it. */
export interface Manifest {
  hasHaxelibJson: boolean;
  /** Where the manifest lies below the folder that was searched, with forward slashes. Mostly empty. */
  folder: string;
  name?: string;
  version?: string;
  classPath: string;
  /** By name: empty for any version, else a version, `git`, `hg`, or an address with its scheme. */
  dependencies: Record<string, string>;
  main?: string;
  isRunnable: boolean;
  license?: string;
  description?: string;

  postDownload?: string;
  postInstall?: string;
  extraParams?: string;
  hasNdll: boolean;
}

const guessedSourceFolders = ['src', 'Sources', 'hx'];
export const notTheLibrary =
  /^(\..*|__MACOSX|node_modules|haxe_libraries|(test|sample|example|demo|template|fixture)s?)$/i;

const textOf = (value: unknown) => (typeof value === 'string' && value.trim() !== '' ? value.trim() : undefined);

/** haxelib ignores a name or version that it cannot read, such as `${version}`. What no slip explains stays, to be refused. */
function unlessPlaceholder(value: unknown, isPlain: (text: string) => boolean): string | undefined {
  const text = textOf(value);
  return text && (isPlain(text) || /\p{Cc}|(^|[\\/])\.\.([\\/]|$)/u.test(text)) ? text : undefined;
}

const identityOf = (json: JsonObject | undefined) => ({
  name: unlessPlaceholder(json?.name, isSafeLibraryName),
  version: unlessPlaceholder(json?.version, (text) => /^[\w.+-]+$/.test(text)),
  license: textOf(json?.license),
});

function classPathOf(value: unknown): string {
  const path = textOf(value)?.replaceAll('\\', '/') ?? '';
  if (/\$\{|%\w+%/.test(path)) return '';
  return path.includes('..') ? posix.normalize(path) : path;
}

/** haxelib takes whatever else it finds, such as a range or `null`, for "any version". The other schemes are lix's. */
const usableDemand = /^(\d+\.\d+\.\d+([-+][\w.+-]+)?$|(git|hg)(:.|$)|(haxelib|gh|github|gitlab|https?):.)/;

function dependenciesOf(value: unknown): Manifest['dependencies'] {
  const demands = Object.entries(isJsonObject(value) ? value : {}).map(([name, wanted]) => {
    const text = textOf(wanted) ?? '';
    return [name.trim(), usableDemand.test(text) ? text : ''];
  });
  return Object.fromEntries(demands.filter(([name]) => name));
}

/** Haxe's JSON parser allows line breaks and tabs inside strings. The breaks move behind each, so lines keep their numbers. */
const withEscapedControls = (text: string) =>
  text.replace(/\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\]+|\\[\s\S])*"?/g, (token) =>
    token.startsWith('"')
      ? token.replace(/\p{Cc}/gu, (sign) => JSON.stringify(sign).slice(1, -1)) + token.replace(/[^\n]/g, '')
      : token,
  );

function parseManifestJson(text: string, file: string): JsonObject {
  try {
    return parseJsonObject(withEscapedControls(text), file);
  } catch (error) {
    if (!(error instanceof HaftError)) throw error;
    const hint =
      'If the library is yours, mend that in its source. Otherwise use another version, and tell its author.';
    throw new HaftError(errorCode(error) ?? 'bad-json', error.message, hint);
  }
}

/** What the text of a haxelib.json says by itself. */
export function parseManifest(text: string, file: string) {
  const json = parseManifestJson(text, file);
  return {
    ...identityOf(json),
    classPath: classPathOf(json.classPath),
    dependencies: dependenciesOf(json.dependencies),
    main: textOf(json.main),
    description: textOf(json.description),
    postDownload: textOf(json.postDownload),
    postInstall: textOf(json.postInstall),
  };
}

const describeManifest: Format['describe'] = (description, { file }, { read }) => {
  const { dependencies } = parseManifest(read(file) ?? '', file);
  description.libraries = Object.entries(dependencies).map(([name, wanted]) => ({
    name,
    version: wanted || undefined,
    by: file,
  }));
};

const holdsHaxe = (folder: string): boolean =>
  entriesOf(folder).some((entry) =>
    entry.isDirectory() ? holdsHaxe(join(folder, entry.name)) : entry.name.endsWith('.hx'),
  );

/** A `src` of C files beside the Haxe packages is no class path. */
const guessedClassPath = (root: string) =>
  guessedSourceFolders.find((name) => isFolder(join(root, name)) && holdsHaxe(join(root, name))) ?? '';

export function readManifest(root: string): Manifest {
  const file = join(root, manifestName);
  const text = readText(file);
  const files = {
    folder: '',
    extraParams: readText(join(root, 'extraParams.hxml')),
    hasNdll: existsSync(join(root, 'ndll')),
  };
  if (text === undefined) {
    const about = identityOf(readJsonIfValid(join(root, 'package.json')));
    const classPath = guessedClassPath(root);
    return { hasHaxelibJson: false, ...files, ...about, classPath, dependencies: {}, isRunnable: false };
  }
  const said = parseManifest(text, file);
  const isRunnable = said.main !== undefined || isFile(join(root, 'run.n'));
  return { hasHaxelibJson: true, ...files, ...said, isRunnable };
}

/** The folders nearest to `root` that hold a manifest, relative to it and in alphabetical order. */
export function shallowestManifestFolders(root: string, isSearched: (name: string) => boolean): string[] {
  for (let level = ['']; level.length > 0; ) {
    const found = level.filter((folder) => isFile(join(root, folder, manifestName)));
    if (found.length > 0) return found;
    level = level
      .flatMap((folder) =>
        entriesOf(join(root, folder))
          .filter((entry) => entry.isDirectory() && isSearched(entry.name))
          .map(({ name }) => posix.join(folder, name)),
      )
      .sort();
  }
  return [];
}

export function manifestIfReadable(folder: string): Manifest | undefined {
  try {
    return readManifest(folder);
  } catch {
    return undefined;
  }
}

const nameIn = (folder: string) => nameKey(manifestIfReadable(folder)?.name ?? '');

/** One repository may hold several libraries, such as `libs/sdl` below HashLink's own. */
function namesakeBelow(root: string, name: string): string | undefined {
  const enters = (entry: string, path: string) =>
    !notTheLibrary.test(entry) && relative(root, path).split(sep).length < 4;
  const manifests = walk(root, { enters, takes: (entry) => entry === manifestName, skipsLinks: true }, 500).files;
  const folder = manifests.map(dirname).find((candidate) => nameIn(candidate) === nameKey(name));
  return folder && withForwardSlashes(relative(root, folder));
}

/**
 * The manifest of a repository or a folder, which may keep it in a subfolder such as `src`. One that belongs to a
 * sample or to a bundled library is passed over, and `name` chooses among several.
 */
export function findManifest(root: string, name?: string): Manifest {
  const own = name ? manifestIfReadable(root) : undefined;
  if (name && own?.hasHaxelibJson && nameKey(own.name ?? '') === nameKey(name)) return own;
  const found = shallowestManifestFolders(root, (entry) => !notTheLibrary.test(entry));
  const namesake = name && found[0] === '' ? namesakeBelow(root, name) : undefined;
  if (namesake) return { ...readManifest(join(root, namesake)), folder: namesake };
  if (found[0] === undefined || found[0] === '') return readManifest(root);
  const sources = guessedClassPath(root);
  const folder =
    found.find((candidate) => name && nameIn(join(root, candidate)) === nameKey(name)) ??
    found.find((candidate) => (sources ? candidate === sources : found.length === 1));
  return folder ? { ...readManifest(join(root, folder)), folder } : readManifest(root);
}

export const manifestFormat: Format = {
  kind: 'manifest',
  matches: (name) => name === manifestName,
  describe: describeManifest,
};
