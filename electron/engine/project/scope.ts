import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import type { Environment, Host } from '../system/host';
import { ancestors, isFile } from '../system/paths';
import { type Haxerc, haxercName, readHaxerc } from './haxerc';
import { type Layout, layoutOf } from './layout';

/** A folder with a .haxerc, or the global one, with all that is needed to read its files. */
export interface Scope extends Haxerc {
  folder: string;
  isGlobal: boolean;
  layout: Layout;
  env: Environment;
}

type Machine = Pick<Host, 'env' | 'home' | 'platform'>;

export const nearestProject = (start: string): string | undefined =>
  ancestors(start).find((folder) => isFile(join(folder, haxercName)));

export function noProject(folder: string): HaftError {
  const hint = 'Run `haft init` there, or choose a Haxe version in the window, to make one.';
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

/** The nearest scope from `start` upwards, or the global one. */
export function findScope(host: Machine, start: string): Scope {
  return openScope(host, nearestProject(start) ?? layoutOf(host).root);
}

/** The nearest project from `start` upwards. */
export const findProject = (host: Machine, start: string): Scope => openScope(host, nearestProject(start) ?? start);
