import { basename, join } from 'node:path';
import type { Project, ToolStatus } from '../../../shared/contract/projects';
import { errorCode, toFailure } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { nameKey } from '../../../shared/pins/pin';
import { describe } from '../formats';
import { hxmlFilesIn } from '../formats/build-files';
import type { Reading } from '../formats/description';
import { builtByOthers } from '../formats/other-frameworks';
import { type PinStatus, pinStatuses } from '../graph/pins/pin-status';
import { readingOf, withDependencies } from '../graph/pins/reading';
import { nearestProject, openScope, type Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { isFile, isFolder } from '../system/paths';
import { noCompilerIn, requireBuildForSystem } from '../toolchain/choose-version';
import { type Compiler, locateToolchain } from '../toolchain/locate';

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

function unpinnedIn(scope: Scope, reading: Reading, name: string | undefined, statuses: PinStatus[]): string[] {
  if (!name || scope.resolveLibs !== 'scoped') return [];
  const pins = new Map(statuses.map((status) => [nameKey(status.name), status.pin]));
  const { libraries } = describe(reading, { file: join(scope.folder, name), cwd: scope.folder });
  const needed = withDependencies(
    { get: (library) => pins.get(nameKey(library)) },
    libraries.map((need) => need.name),
  );
  return needed.filter((library) => !pins.has(nameKey(library)));
}

/** Looks at a project's files and the cache. It starts no program and makes no request. */
export function projectStatus(context: Context, path: string): Project {
  const blank = { path, name: basename(path) || path, libraries: [], unpinned: [], missing: 0, buildFiles: [] };
  if (!isFolder(path)) return { ...blank, state: 'gone' };
  const reading = readingOf({ folder: path, layout: context.layout, env: context.host.env }, context.host.platform);
  const statuses = pinStatuses(reading.place);
  const libraries = statuses.map(({ name, pin, state, problem }) => ({ name, version: pin?.version, state, problem }));
  const known = { ...blank, libraries, buildFiles: hxmlFilesIn(reading, path) };
  let scope: Scope;
  try {
    scope = openScope(context.host, path);
  } catch (error) {
    return errorCode(error) === 'no-project'
      ? {
          ...known,
          state: 'unconfigured',
          insideProject: nearestProject(path),
          problem: known.buildFiles.length > 0 ? undefined : [builtByOthers(path) ?? []].flat().map(toFailure)[0],
        }
      : { ...known, state: 'broken', problem: toFailure(error) };
  }
  const toolchain = locateToolchain(context.host, scope);
  const haxe = compilerStatus(context, scope, toolchain.compiler);
  const nekoState = toolchain.neko.installed ? 'ready' : toolchain.neko.suffix ? 'missing' : 'unavailable';
  const neko: ToolStatus = { version: toolchain.neko.version, state: nekoState };
  const missing = [haxe, neko, ...libraries].filter(({ state }) => state === 'missing').length;
  return {
    ...known,
    state: 'ready',
    haxe,
    neko,
    missing,
    unpinned: unpinnedIn(scope, reading, known.buildFiles[0], statuses),
  };
}
