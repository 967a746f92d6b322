import {
  accessSync,
  constants,
  type Dirent,
  mkdirSync,
  readdirSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { HaftError } from '../../../shared/errors';

export const hasWindowsPaths = sep === '\\';

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export const isFolder = (path: string): boolean => statOf(path)?.isDirectory() ?? false;
export const isFile = (path: string): boolean => statOf(path)?.isFile() ?? false;

/** A folder's entries; none if it is absent or unreadable. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

export const namesIn = (folder: string): string[] =>
  entriesOf(folder)
    .map(({ name }) => name)
    .sort();

/** Whether `path` is `folder` or lies below it, going by the names alone. */
export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route !== '..' && !route.startsWith(`..${sep}`) && !isAbsolute(route);
}

/** Windows would name a mapped drive by its server, where cmd.exe cannot work. */
function keepingDrive(path: string, real: string): string {
  const [drive] = /^[a-z]:/i.exec(path) ?? [];
  if (!drive || !real.startsWith('\\\\')) return real;
  const share = realpathSync.native(`${drive}\\`);
  return isInside(share, real) ? join(`${drive.toUpperCase()}\\`, relative(share, real)) : real;
}

/** The path with links followed as far as it exists. */
export function realPath(path: string): string {
  try {
    const real = realpathSync.native(path);
    return hasWindowsPaths ? keepingDrive(path, real) : real;
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPath(parent), basename(path));
  }
}

/** Windows has many spellings of one path: `c:` and `C:`, any letter case, short names. This gives one for them all. */
export const oneSpelling = (path: string): string => (hasWindowsPaths ? realPath(resolve(path)) : path);

/** Like `isInside`, but a link cannot lead out. */
export const isReallyInside = (folder: string, path: string): boolean => isInside(realPath(folder), realPath(path));

/** A path from a project's root, made absolute. A link cannot lead it out. */
export function fileToChange(project: string, path: string): string {
  const file = resolve(project, path);
  if (isReallyInside(project, file)) return file;
  throw new HaftError(
    'outside-project',
    `${file} leads outside the project, so Haft will not change it.`,
    'Use a file inside the project, or replace the link with a real one.',
  );
}

/** Like `resolve`, which goes over a path letter by letter: too slow for every pin of a quick command. */
export function absolutePath(base: string, path: string): string {
  return sep === '/' && path.startsWith('/') && !/\/(\.|\/|$)/.test(path) ? path : resolve(base, path);
}

/** `start` and every folder above it, nearest first. */
export function ancestors(start: string): string[] {
  const folder = resolve(start);
  return dirname(folder) === folder ? [folder] : [folder, ...ancestors(dirname(folder))];
}

/** A typed path, with a leading `~` as the home folder. */
export const withHome = ({ home }: { home: string }, typed: string): string =>
  typed.replace(/^~(?=$|[\\/])/, () => home);

/** Whether two of these are one file where letter case and Unicode's forms are ignored. */
export const hasTwins = (paths: readonly string[]): boolean =>
  new Set(paths.map((path) => path.normalize().toLowerCase())).size < paths.length;

export const withForwardSlashes = (path: string): string => path.split(sep).join('/');

/** Makes a folder if need be, and tells whether files can be written into it. */
export function readyForWriting(folder: string): boolean {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/** The path in a `file:` address that is unescaped and has any number of slashes, as Haxe writes them in source maps. */
export const withoutFileScheme = (address: string): string =>
  address.replace(/^file:\/*(?=[a-z]:)/i, '').replace(/^file:\/+/, '/');
