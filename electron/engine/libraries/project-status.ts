import { basename } from 'node:path';
import type { Project, ToolStatus } from '../../../shared/contract/projects';
import { errorCode, toFailure } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/versions';
import { hxmlFilesIn } from '../project/build-files';
import type { Context } from '../project/context';
import { openScope, type Scope } from '../project/scope';
import { isFile, isFolder } from '../system/paths';
import { noCompilerIn, requireBuildForSystem } from '../toolchain/choose-version';
import { type Compiler, locateToolchain } from '../toolchain/locate';
import { pinStatuses } from './pin-status';

function compilerStatus(context: Context, { version }: Scope, compiler: Compiler): ToolStatus {
  const kind = haxeVersionKind(version);
  try {
    if ((kind === 'path' || compiler.installed) && !isFile(compiler.haxe)) throw noCompilerIn(compiler);
    if (kind === 'release' && !compiler.installed) requireBuildForSystem(context, version);
    // An alias still has to be looked up, even if something that matches it is installed.
    return { version, state: compiler.installed && kind !== 'alias' ? 'ready' : 'missing' };
  } catch (error) {
    return { version, state: 'unavailable', problem: toFailure(error) };
  }
}

/** Looks at a project's files and the cache. It starts no program and makes no request. */
export function projectStatus(context: Context, path: string): Project {
  const blank = { path, name: basename(path) || path, libraries: [], missing: 0, buildFiles: [] };
  if (!isFolder(path)) return { ...blank, state: 'gone' };
  const statuses = pinStatuses({ folder: path, layout: context.layout, env: context.host.env });
  const libraries = statuses.map(({ name, pin, state, problem }) => ({ name, version: pin?.version, state, problem }));
  const known = { ...blank, libraries, buildFiles: hxmlFilesIn(path) };
  let scope: Scope;
  try {
    scope = openScope(context.host, path);
  } catch (error) {
    return errorCode(error) === 'no-project'
      ? { ...known, state: 'unconfigured' }
      : { ...known, state: 'broken', problem: toFailure(error) };
  }
  const toolchain = locateToolchain(context.host, scope);
  const haxe = compilerStatus(context, scope, toolchain.compiler);
  const nekoState = toolchain.neko.installed ? 'ready' : toolchain.neko.suffix ? 'missing' : 'unavailable';
  const neko: ToolStatus = { version: toolchain.neko.version, state: nekoState };
  const missing = [haxe, neko, ...libraries].filter(({ state }) => state === 'missing').length;
  return { ...known, state: 'ready', haxe, neko, missing };
}
