import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import { during, type Failure, HaftError, toFailure } from '../../../../shared/errors';
import { isPatched, patchFolderOf } from '../../../../shared/pins/patch';
import type { LibraryState } from '../../../../shared/pins/pin';
import { downloadOf, isLinked, nameKey, type Pin } from '../../../../shared/pins/pin';
import { cacheFolder } from '../../cache/cache-folder';
import { scriptsMark } from '../../cache/marks';
import { holdsOtherSource, publicSource } from '../../cache/origin';
import { findManifest, type Manifest, manifestName, readManifest } from '../../formats/manifest';
import { type PinEntry, type PinFolder, pinsOf } from '../../project/pins';
import type { ProjectFolder } from '../../project/scope';
import { expandVariables } from '../../project/variables';
import { absolutePath, ancestors, isFile, isFolder, isInside } from '../../system/paths';

export interface PinStatus {
  name: string;
  file: string;
  pin?: Pin;
  state: LibraryState;
  problem?: Failure;
  /** Set if its class paths are there, but hold other files than its address names. */
  mismatch?: Failure;
  /** Its folder in the cache. */
  root?: string;
  /** Absolute. */
  classPaths: string[];
}

export const hasScripts = ({ install, postInstall }: Pin): boolean =>
  postInstall.length > 0 || install.some(({ kind }) => kind === 'shell');

/** A tool is often published without the sources that its manifest names, and haxelib does not mind. */
function isDeclaredClassPath(root: string, name: string, path: string): boolean {
  try {
    const { isRunnable, postDownload, folder, classPath } = findManifest(root, name);
    return (isRunnable || postDownload !== undefined) && resolve(join(root, folder, classPath)) === resolve(path);
  } catch {
    return false;
  }
}

/** Whether a pin downloads one folder of the cache and reads only others, as after an edit of its `@install` line alone. */
export function readsOtherFolder({ layout, folder }: ProjectFolder, root: string, classPaths: string[]): boolean {
  const isBelow = (parent: string) => (path: string) =>
    `${path}${sep}`.toLowerCase().startsWith(`${parent}${sep}`.toLowerCase());
  // The pins that a library was published with are not the user's to mend.
  return !classPaths.some(isBelow(root)) && classPaths.some(isBelow(layout.cache)) && !isBelow(layout.cache)(folder);
}

function examine(scope: ProjectFolder, pin: Pin, file: string): Omit<PinStatus, 'name' | 'file' | 'pin'> {
  const locals = { CWD: scope.folder, __dirname: dirname(file) };
  const classPaths = pin.classPaths.map((path) =>
    absolutePath(scope.folder, expandVariables(scope, path, file, locals)),
  );
  const { into, source } = downloadOf(pin) ?? {};
  let root: string | undefined;
  try {
    root = into === undefined ? undefined : cacheFolder(scope.layout, into);
  } catch (error) {
    throw during(file, error);
  }
  if (into !== undefined && source && holdsOtherSource(scope.layout, into, source)) {
    const message = `${file} names ${publicSource(source)}, but ${into} in the cache came from another address.`;
    const mismatch = { code: 'other-source', message, hint: 'Run `haft download`.' };
    return { state: 'missing', root, classPaths, mismatch };
  }
  const isUnpublished = (path: string) => root && isDeclaredClassPath(root, pin.name, path);
  const absent = (classPaths.length > 0 || !root ? classPaths : [root]).find(
    (path) => !isFolder(path) && !isUnpublished(path),
  );
  const mark = root && hasScripts(pin) && scriptsMark.read({ ...scope, folder: root });
  if (mark && !mark.isSkipped) return { state: 'missing', root, classPaths };
  const isOnlyDownload = pin.install.length === 1 && pin.postInstall.length === 0;
  if (absent === undefined && root && isOnlyDownload && readsOtherFolder(scope, root, classPaths)) {
    const message = `${file} downloads into ${into}, but its -cp line names another folder of the cache.`;
    const mismatch = {
      code: 'bad-pin',
      message,
      hint: 'Correct its -cp line, or pin the library again with `haft add`.',
    };
    return {
      ...(isFolder(root) ? { state: 'broken', problem: mismatch } : { state: 'missing' }),
      root,
      classPaths,
      mismatch,
    };
  }
  if (absent === undefined) return { state: isLinked(pin) ? 'linked' : 'ready', root, classPaths };
  if (pin.install.length > 0 && !(root && isOnlyDownload && isFolder(root)))
    return { state: 'missing', root, classPaths };
  if (isPatched(pin) && absent === join(scope.folder, patchFolderOf(pin.name))) {
    const hint = `Restore it from git, or run ${commandLine('haft unpatch', pin.name)}.`;
    const problem = { code: 'bad-pin', message: `${file} needs the patch ${absent}, which is not there.`, hint };
    return { state: 'broken', root, classPaths, problem };
  }
  const problem = root
    ? new HaftError(
        'bad-pin',
        `${file} needs the folder ${absent}, which the downloaded library does not have.`,
        'Run `haft cache repair` if the library has lost files. Otherwise correct the -cp line of that pin.',
      )
    : new HaftError(
        'bad-pin',
        `${file} needs the folder ${absent}, and has no @install line that could fetch it.`,
        `Restore that folder, or pin the library again with \`haft add ${pin.name}\`.`,
      );
  return { state: 'broken', root, classPaths, problem: toFailure(problem) };
}

export function pinStatus(scope: ProjectFolder, { name, file, pin, problem }: PinEntry): PinStatus {
  try {
    if (pin) return { name, file, pin, ...examine(scope, pin, file) };
    return { name, file, state: 'broken', problem, classPaths: [] };
  } catch (error) {
    return { name, file, pin, state: 'broken', problem: toFailure(error), classPaths: [] };
  }
}

export const pinStatuses = (scope: ProjectFolder, pins = pinsOf(scope)): PinStatus[] =>
  pins.all().map((entry) => pinStatus(scope, entry));

/** For pins that are known to be there and readable, such as those that a build has resolved. */
export function statusesOf(scope: ProjectFolder, names: readonly string[]): PinStatus[] {
  const pins = names.length > 0 ? pinsOf(scope) : undefined;
  return [...new Set(names)].flatMap((name) => {
    const pin = pins?.get(name);
    return pins && pin ? pinStatus(scope, { name, file: pins.fileOf(name), pin }) : [];
  });
}

/** The class paths that lie inside the library's own folder, relative to it. */
export function ownClassPaths({ root, classPaths }: PinStatus): string[] {
  if (!root) return [];
  return classPaths.filter((path) => isAbsolute(path) && isInside(root, path)).map((path) => relative(root, path));
}

/** The manifest of a library that is on this machine. */
export function manifestOf({ name, state, root, classPaths }: PinStatus): Manifest | undefined {
  try {
    if (state === 'ready') return root ? findManifest(root, name) : undefined;
    const above = state === 'linked' ? ancestors(classPaths[0] ?? '').slice(0, 4) : [];
    const folder = above.find((candidate) => isFile(join(candidate, manifestName)));
    return folder ? readManifest(folder) : undefined;
  } catch {
    return undefined;
  }
}

export const manifestFolderAbove = (path: string): string | undefined =>
  ancestors(path).find((folder) => isFile(join(folder, manifestName)));

const isOwnName = (folder: string, name: string) => nameKey(readManifest(folder).name ?? name) === nameKey(name);

/** The folder that holds a pinned library's haxelib.json, or failing that its code. */
export function pinnedRoot(scope: ProjectFolder, pins: PinFolder, pin: Pin): string {
  const { root, classPaths, state, mismatch } = pinStatus(scope, { name: pin.name, file: pins.fileOf(pin.name), pin });
  if (mismatch) throw HaftError.from(mismatch);
  // A tool may be published without its sources.
  const classPath = classPaths.find((path) => root && isInside(root, path) && isFolder(path)) ?? root ?? classPaths[0];
  if (classPath === undefined || !(isFolder(classPath) || state === 'ready')) {
    const hint = classPath ? 'Run `haft download` to fetch it.' : `Add a -cp line to ${pins.fileOf(pin.name)}.`;
    throw new HaftError('library-missing', `Unable to resolve libpath for ${pin.name}`, hint);
  }
  const found = manifestFolderAbove(classPath);
  if (root && isInside(root, classPath)) return found && isInside(root, found) ? found : root;
  // The project's own manifest is not that of a folder inside it.
  return found && (found !== scope.folder || isOwnName(found, pin.name)) ? found : classPath;
}
