import { join, relative } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import type { Failure } from '../../../../shared/errors';
import { HaftError, orElse, toFailure } from '../../../../shared/errors';
import { summarize, versionLabel } from '../../../../shared/pins/changes';
import { isPatched, patchFolderOf } from '../../../../shared/pins/patch';
import type { Pin } from '../../../../shared/pins/pin';
import { downloadOf, isLinked, pinFileName } from '../../../../shared/pins/pin';
import { publicSource } from '../../cache/origin';
import { pinsOf } from '../../project/pins';
import type { ProjectFolder } from '../../project/scope';
import { ProjectState } from '../../project/state';
import { parseJsonObject } from '../../system/json';
import { isFile, isInside, withForwardSlashes } from '../../system/paths';
import { pinStatus } from './pin-status';

/** A downloaded version of a library, as much as is needed to find its sources again. */
export interface Base {
  version: string;
  source: string;
  /** Its folder in the cache. */
  into: string;
  /** From that folder. */
  classPath: string;
}

/** The record of the version that a patch was made from. lix would overwrite one that was kept in the pin. */
export const baseFileOf = (name: string): string => `${patchFolderOf(name)}.json`;

export const encodeBase = (base: Base): Buffer => Buffer.from(`${JSON.stringify({ format: 1, ...base }, null, 2)}\n`);

export function recordedBase(state: ProjectState, name: string): Base | undefined {
  const text = state.text(baseFileOf(name));
  if (text === undefined) return undefined;
  const file = join(state.folder, baseFileOf(name));
  const { format, version, source, into, classPath } = parseJsonObject(text, file);
  const base = { version, source, into, classPath };
  const isPlain = (value: unknown) => typeof value === 'string' && !value.split(/[\\/]/).includes('..');
  if (format === 1 && Object.values(base).every(isPlain)) return base as Base;
  throw new HaftError(
    'bad-patch',
    `${file} does not say which version the patch of ${name} was made from.`,
    'Restore it from git. If the patch fits the pinned version, you may delete it instead.',
  );
}

export const isSameBase = (one: Base, other: Base): boolean =>
  one.source === other.source && one.classPath === other.classPath;

/** Nothing for a pin that downloads no sources. */
export function baseOfPin(place: ProjectFolder, pin: Pin): Base | undefined {
  const { source, into } = (!isLinked(pin) && downloadOf(pin)) || {};
  const { root, classPaths } = pinStatus(place, {
    name: pin.name,
    file: join(place.folder, pinFileName(pin.name)),
    pin,
  });
  const own = root && classPaths.find((path) => isInside(root, path));
  if (!source || !into || !own) return undefined;
  const classPath = withForwardSlashes(relative(root, own));
  return { version: versionLabel(summarize(pin)), source: publicSource(source), into, classPath };
}

/** The Haxe files of a library's patch, by their paths from its class path. */
export function patchFilesOf(state: ProjectState, name: string): string[] {
  const files: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const entry of state.list(`${patchFolderOf(name)}/${folder}`).filter((own) => !own.startsWith('.'))) {
      if (entry.endsWith('/')) folders.push(folder + entry);
      else if (entry.endsWith('.hx')) files.push(folder + entry);
    }
  }
  return files.sort();
}

/** Says so if a patch has not followed its pin, as after an update with lix. */
export function strandedPatch(place: ProjectFolder, state: ProjectState, pin: Pin): Failure | undefined {
  const { name } = pin;
  try {
    const made = recordedBase(state, name);
    const pinned = made && baseOfPin(place, pin);
    if (!made || !pinned || (isPatched(pin) && isSameBase(made, pinned))) return undefined;
    if (patchFilesOf(state, name).length === 0) return undefined;
    const cause = isPatched(pin) ? `but ${pinned.version} is pinned` : 'and its pin no longer reads it';
    return {
      code: 'stranded-patch',
      message: `${patchFolderOf(name)} was made from ${name} ${made.version}, ${cause}.`,
      hint: `Run ${commandLine('haft patch', name)} to merge it with the pinned version, or ${commandLine('haft unpatch', name)} to drop it.`,
    };
  } catch (error) {
    return toFailure(error);
  }
}

/** The patches of these libraries that a build would leave out, or take for another version. */
export function strandedPatches(place: ProjectFolder, names: readonly string[]): Failure[] {
  const pins = pinsOf(place);
  const state = new ProjectState(place.folder);
  return names
    .filter((name) => isFile(join(place.folder, baseFileOf(name))))
    .flatMap((name) => {
      const pin = orElse(() => pins.get(name), undefined);
      return (pin && strandedPatch(place, state, pin)) ?? [];
    });
}

/** For work whose result would be wrong without the project's patches. */
export function requirePatches(place: ProjectFolder): void {
  const [first] = strandedPatches(place, pinsOf(place).names());
  if (first) throw HaftError.from(first);
}

/** The version that a library's patch was made from, if it has a patch. One that was set up by hand fits its pin. */
export function baseOfPatch(
  { scope, from, state }: { scope: ProjectFolder; from: ProjectState; state: ProjectState },
  name: string,
): Base | undefined {
  if (patchFilesOf(state, name).length === 0) return undefined;
  const pin = orElse(() => from.pins.get(name), undefined);
  return recordedBase(state, name) ?? (pin && isPatched(pin) ? baseOfPin(scope, pin) : undefined);
}
