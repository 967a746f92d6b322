import { dirname, isAbsolute, relative } from 'node:path';
import type { LibraryState } from '../../../shared/contract/projects';
import { during, type Failure, HaftError, toFailure } from '../../../shared/errors';
import { downloadOf, isLinked, type Pin } from '../../../shared/pins/pin';
import { type PinEntry, PinFolder } from '../project/pins';
import type { Scope } from '../project/scope';
import { expandVariables } from '../project/variables';
import { absolutePath, isFolder, isInside } from '../system/paths';
import { cacheFolder } from './cache-folder';
import { hasPendingHooks } from './pending-hooks';

export interface PinStatus {
  name: string;
  file: string;
  pin?: Pin;
  state: LibraryState;
  problem?: Failure;
  /** Its folder in the cache. */
  root?: string;
  /** Absolute. */
  classPaths: string[];
}

/** Enough of a scope to read its pins, even when its .haxerc is absent or broken. */
export type Place = Pick<Scope, 'layout' | 'folder' | 'env'>;

function examine(scope: Place, pin: Pin, file: string): Pick<PinStatus, 'state' | 'root' | 'classPaths' | 'problem'> {
  const locals = { CWD: scope.folder, __dirname: dirname(file) };
  const classPaths = pin.classPaths.map((path) =>
    absolutePath(scope.folder, expandVariables(scope, path, file, locals)),
  );
  const into = downloadOf(pin)?.into;
  let root: string | undefined;
  try {
    root = into === undefined ? undefined : cacheFolder(scope.layout, into);
  } catch (error) {
    throw during(file, error);
  }
  const absent = (classPaths.length > 0 || !root ? classPaths : [root]).find((path) => !isFolder(path));
  if (root && pin.postInstall.length > 0 && hasPendingHooks(scope.layout, root))
    return { state: 'missing', root, classPaths };
  if (absent === undefined) return { state: isLinked(pin) ? 'linked' : 'ready', root, classPaths };
  const isOnlyDownload = pin.install.length === 1 && pin.postInstall.length === 0;
  if (pin.install.length > 0 && !(root && isOnlyDownload && isFolder(root)))
    return { state: 'missing', root, classPaths };
  const problem = root
    ? new HaftError(
        'bad-pin',
        `${file} needs the folder ${absent}, which the downloaded library does not have.`,
        'Correct its -cp line, or delete the library from the cache and download it again.',
      )
    : new HaftError(
        'bad-pin',
        `${file} needs the folder ${absent}, and has no @install line that could fetch it.`,
        `Restore that folder, or pin the library again with \`haft add ${pin.name}\`.`,
      );
  return { state: 'broken', root, classPaths, problem: toFailure(problem) };
}

export function pinStatus(scope: Place, { name, file, pin, problem }: PinEntry): PinStatus {
  try {
    if (pin) return { name, file, pin, ...examine(scope, pin, file) };
    return { name, file, state: 'broken', problem, classPaths: [] };
  } catch (error) {
    return { name, file, pin, state: 'broken', problem: toFailure(error), classPaths: [] };
  }
}

export const pinStatuses = (scope: Place): PinStatus[] =>
  new PinFolder(scope.folder).all().map((entry) => pinStatus(scope, entry));

/** The class paths that lie inside the library's own folder, relative to it. */
export function ownClassPaths({ root, classPaths }: PinStatus): string[] {
  if (!root) return [];
  return classPaths.filter((path) => isAbsolute(path) && isInside(root, path)).map((path) => relative(root, path));
}
