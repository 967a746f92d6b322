import { type Dirent, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { HaftError } from '../../../shared/errors';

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

/** The path with links followed as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    const parent = dirname(path);
    return parent === path ? path : join(realPath(parent), basename(path));
  }
}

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

export const withForwardSlashes = (path: string): string => path.split(sep).join('/');
