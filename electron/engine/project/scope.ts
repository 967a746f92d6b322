import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import type { Environment, Host } from '../system/host';
import { ancestors, isFile, isInside, realPath } from '../system/paths';
import { type Haxerc, haxercName, readHaxerc } from './haxerc';
import { type Layout, layoutOf } from './layout';
import { maskName, readMask } from './mask';

/** A folder with a .haxerc, or the global one, with all that is needed to read its files. */
export interface Scope extends Haxerc {
  folder: string;
  isGlobal: boolean;
  /** Its version comes from a .mask file, and its libraries from the user's own haxelib repository. */
  isMask?: boolean;
  layout: Layout;
  env: Environment;
}

/** Set for children: the project that they work for, a version that overrides its pin, and the library being run. */
export const projectVariable = 'HAFT_PROJECT';
export const versionVariable = 'HAFT_PROJECT_HAXE';
export const libraryVariable = 'HAFT_LIBRARY';

type Machine = Pick<Host, 'env' | 'home' | 'platform'>;

export const nearestProject = (start: string): string | undefined =>
  ancestors(start).find((folder) => isFile(join(folder, haxercName)));

export function noProject(folder: string): HaftError {
  const hint = isFile(join(folder, 'hmm.json'))
    ? 'Run `haft import` there, which also turns hmm.json into pins.'
    : 'Run `haft init` there, or choose a Haxe version in the window, to make one.';
  return new HaftError('no-project', `${folder} has no .haxerc, so it has no Haxe version.`, hint);
}

/** The scope of exactly this folder. */
export function openScope(host: Machine, folder: string): Scope {
  const layout = layoutOf(host);
  const isGlobal = folder === layout.root;
  const fallback = isGlobal ? ({ version: 'stable', resolveLibs: 'mixed' } as const) : undefined;
  const haxerc = readHaxerc(folder, fallback?.resolveLibs) ?? fallback;
  if (!haxerc) throw noProject(folder);
  return { ...haxerc, folder, isGlobal, layout, env: host.env };
}

function scopeAt(host: Machine, folder: string): Scope {
  const layout = layoutOf(host);
  const version = isFile(join(folder, haxercName)) ? undefined : readMask(host, layout, folder);
  if (version === undefined) return openScope(host, folder);
  return { version, resolveLibs: 'mixed', folder, isGlobal: false, isMask: true, layout, env: host.env };
}

/**
 * The nearest scope from `start` upwards, or the global one. A tool that a build started stays in that build's project
 * while it is in a library's folder, which may have a .haxerc of its own, or outside any project.
 */
export function findScope(host: Machine, start: string): Scope {
  const { root, cache } = layoutOf(host);
  const nearest = nearestProject(start) ?? ancestors(start).find((folder) => isFile(join(folder, maskName)));
  const { [projectVariable]: project, [versionVariable]: version, [libraryVariable]: library } = host.env;
  const isIn = (folder?: string) => folder && isInside(realPath(folder), realPath(start));
  if (!project || (nearest && nearest !== project && !isIn(cache) && !isIn(library)))
    return scopeAt(host, nearest ?? root);
  const scope = scopeAt(host, project);
  return version ? { ...scope, version } : scope;
}

/** The nearest project from `start` upwards. */
export const findProject = (host: Machine, start: string): Scope => openScope(host, nearestProject(start) ?? start);
