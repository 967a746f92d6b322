import { join, resolve, sep } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { classPathFlags, defineFlags, libraryFlags } from '../../../shared/hxml';
import type { Pin } from '../../../shared/pins/pin';
import { PinFolder } from '../project/pins';
import type { Scope } from '../project/scope';
import type { Section } from '../project/sections';
import { ancestors, isFile, isFolder, isInside } from '../system/paths';
import { pinStatus } from './pin-status';

const asFolder = (path: string) => join(path, sep);

/** What `haxelib path` prints: a class path alone on its line, `-L` for native libraries, other flags with their values. */
export function pathLines({ options }: Section, base: string): string[] {
  return options.flatMap(({ text, value, origin }, index) => {
    if (classPathFlags.has(text)) return asFolder(resolve(base, value ?? ''));
    if (libraryFlags.has(text)) return `-L ${asFolder(resolve(base, value?.slice('ndll:'.length) ?? ''))}`;
    // A word alone would be taken for a class path.
    if (!text.startsWith('-')) return [];
    // The value of a flag that Haft does not know is the next word from the same line.
    const next = options[index + 1];
    const fullValue = value ?? (next?.origin === origin && !next.text.startsWith('-') ? next.text : undefined);
    return fullValue === undefined ? text : `${defineFlags.has(text) ? '-D' : text} ${fullValue}`;
  });
}

const manifestFolderAbove = (path: string) => ancestors(path).find((folder) => isFile(join(folder, 'haxelib.json')));

/** The folder that holds a pinned library's haxelib.json, or failing that its code. */
export function pinnedRoot(scope: Scope, pins: PinFolder, pin: Pin): string {
  const { root, classPaths, state } = pinStatus(scope, { name: pin.name, file: pins.fileOf(pin.name), pin });
  const [classPath = root] = classPaths;
  if (classPath === undefined || !(isFolder(classPath) || state === 'ready')) {
    const hint = classPath ? 'Run `haft download` to fetch it.' : `Add a -cp line to ${pins.fileOf(pin.name)}.`;
    throw new HaftError('library-missing', `Unable to resolve libpath for ${pin.name}`, hint);
  }
  const found = manifestFolderAbove(classPath);
  if (root && isInside(root, classPath)) return found && isInside(root, found) ? found : root;
  return found ?? classPath;
}

/** What `haxelib libpath` prints. `pathOf` answers, or fails, for a library without a pin. */
export async function libraryRoots(
  scope: Scope,
  names: string[],
  pathOf: (name: string) => Promise<string[]>,
): Promise<string[]> {
  const pins = new PinFolder(scope.folder);
  const roots: string[] = [];
  for (const name of names) {
    const pin = pins.get(name);
    const path = pin ? '' : ((await pathOf(name)).find((line) => !line.startsWith('-')) ?? '');
    roots.push(asFolder(pin ? pinnedRoot(scope, pins, pin) : (manifestFolderAbove(path) ?? path)));
  }
  return roots;
}
