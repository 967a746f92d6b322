import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import type { Context } from '../storage/context';
import { layoutOf } from '../storage/layout';
import type { Owner } from '../storage/records';
import type { Environment } from '../system/environment';
import type { Host } from '../system/host';
import { ancestors, isFile, isInside, isReallyInside, oneSpelling, realPath } from '../system/paths';
import { type Haxerc, haxercName, readHaxerc } from './haxerc';
import { maskName, readMask } from './mask';

/** Enough to read a project's files, even when its .haxerc is absent or broken. */
export interface ProjectFolder extends Owner {
  env: Environment;
}

export const placeOf = ({ layout, host }: Context, folder: string): ProjectFolder => ({
  layout,
  folder,
  env: host.env,
});

/** A folder with a .haxerc, or the global one. */
export interface Scope extends ProjectFolder, Haxerc {
  isGlobal: boolean;
  /** Its version comes from a .mask file, and its libraries from the user's own haxelib repository. */
  isMask?: boolean;
}

/** Set for children: the project that they work for, a version that overrides its pin, and the library being run. */
export const projectVariable = 'HAFT_PROJECT';
export const versionVariable = 'HAFT_PROJECT_HAXE';
export const libraryVariable = 'HAFT_LIBRARY';
/** Set for a trial build and all that it starts: a folder with the .haxerc, the pins and the lock that are on trial. */
export const trialVariable = 'HAFT_TRIAL';

export const trialFolderOf = ({ folder, env }: Pick<ProjectFolder, 'folder' | 'env'>): string | undefined =>
  env[projectVariable] === folder ? env[trialVariable] : undefined;

/** Where a build of this project finds its .haxerc, pins and lock. */
export const stateFolderOf = (place: Pick<ProjectFolder, 'folder' | 'env'>): string =>
  trialFolderOf(place) ?? place.folder;

type Machine = Pick<Host, 'env' | 'home' | 'platform'>;

export const nearestProject = (start: string): string | undefined =>
  ancestors(oneSpelling(start)).find((folder) => isFile(join(folder, haxercName)));

export function noProject(folder: string): HaftError {
  const hint = 'Run `haft import` there to pin what its files ask for, or `haft init` to start a project.';
  return new HaftError('no-project', `${folder} has no .haxerc, so it has no Haxe version.`, hint);
}

/** The scope of exactly this folder. */
export function openScope(host: Machine, named: string): Scope {
  const folder = oneSpelling(named);
  const layout = layoutOf(host);
  const isGlobal = folder === layout.root;
  const fallback = isGlobal ? ({ version: 'stable', resolveLibs: 'mixed' } as const) : undefined;
  const haxerc = readHaxerc(stateFolderOf({ folder, env: host.env }), fallback?.resolveLibs) ?? fallback;
  if (!haxerc) throw noProject(folder);
  return { ...haxerc, folder, isGlobal, layout, env: host.env };
}

/** The scope of a folder with a .haxerc or a .mask file. */
export function scopeAt(host: Machine, named: string): Scope {
  const folder = oneSpelling(named);
  const layout = layoutOf(host);
  const version = isFile(join(stateFolderOf({ folder, env: host.env }), haxercName))
    ? undefined
    : readMask(host, layout, folder);
  if (version === undefined) return openScope(host, folder);
  return { version, resolveLibs: 'mixed', folder, isGlobal: false, isMask: true, layout, env: host.env };
}

/** Whether `nearest` says nothing about `start`, because it only happens to lie above a library or the compiler. */
function isBystander(host: Machine, nearest: string, start: string): boolean {
  const { root, cache } = layoutOf(host);
  const [found, from] = [realPath(nearest), realPath(start)];
  const borrowed = [cache, host.env[libraryVariable], host.env.HAXEPATH].flatMap((folder) =>
    folder ? realPath(folder) : [],
  );
  return found === realPath(root) || borrowed.some((folder) => isInside(folder, from) && !isInside(folder, found));
}

/**
 * The nearest scope from `start` upwards, or the global one. A tool that a build started stays in that build's project
 * while it is outside any other. A library with a .haxerc of its own is another, as in lix.
 */
export function findScope(host: Machine, start: string): Scope {
  const nearest = nearestProject(start) ?? ancestors(start).find((folder) => isFile(join(folder, maskName)));
  const { [projectVariable]: project, [versionVariable]: version } = host.env;
  if (!project || (nearest && nearest !== oneSpelling(project) && !isBystander(host, nearest, start)))
    return scopeAt(host, nearest ?? layoutOf(host).root);
  const scope = scopeAt(host, project);
  return version ? { ...scope, version } : scope;
}

/** The folder of the nearest project from `start` upwards. For a tool in a library without one, its build's project. */
export function projectFolder(host: Machine, start: string): string {
  const nearest = nearestProject(start);
  const project = host.env[projectVariable];
  const isLibrary = [layoutOf(host).cache, host.env[libraryVariable]].some(
    (folder) => folder && isReallyInside(folder, start),
  );
  return (isLibrary && (!nearest || isBystander(host, nearest, start)) && project) || (nearest ?? start);
}

export const findProject = (host: Machine, start: string): Scope => openScope(host, projectFolder(host, start));
