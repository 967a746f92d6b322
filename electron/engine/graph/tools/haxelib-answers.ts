import { join, resolve, sep } from 'node:path';
import { classPathFlags, defineFlags, libraryFlags } from '../../../../shared/hxml';
import { nameKey } from '../../../../shared/pins/pin';
import type { Section } from '../../project/arguments/sections';
import { type PinFolder, pinsOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import { isInside } from '../../system/paths';
import { manifestFolderAbove, type PinStatus, pinnedRoot, pinStatus } from '../pins/pin-status';

const asFolder = (path: string) => join(path, sep);

/** A class path alone on its line, `-L` for native libraries, other flags with their values. */
function plainLines({ options }: Section, base: string): string[] {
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

/**
 * Lime and hxcpp take the line above the last `-D NAME`, in the spelling that they asked with, and climb from there to
 * haxelib.json. So that line must be the library's own class path, whatever the order and the spelling in its pin.
 */
function withOwnDefine(lines: string[], asked: string, { pin, root, classPaths }: PinStatus): string[] {
  const own = classPaths.find((path) => root && isInside(root, path)) ?? classPaths[0] ?? root;
  if (!pin || own === undefined) return lines;
  const isDefine = (line: string) => line === `-D ${asked}` || line.startsWith(`-D ${asked}=`);
  const define = lines.findLast(isDefine) ?? `-D ${asked}=${pin.version ?? 'dev'}`;
  const others = lines.filter((line) => !isDefine(line));
  const at = others.lastIndexOf(asFolder(own));
  if (at < 0) return [...others, asFolder(own), define];
  // The define in the pin's own spelling needs the class path above it too.
  const repeated = nameKey(others[at + 1] ?? '').startsWith(nameKey(`-D ${asked}=`));
  return [...others.slice(0, at + 1), define, ...(repeated ? [asFolder(own)] : []), ...others.slice(at + 1)];
}

/** What `haxelib path` prints for a section that was made from `names`. */
export function pathLines(scope: Scope, pins: PinFolder, section: Section, names: readonly string[]): string[] {
  return names.reduce(
    (lines, name) => {
      const pin = scope.resolveLibs === 'haxelib' ? undefined : pins.get(name);
      return pin ? withOwnDefine(lines, name, pinStatus(scope, { name, file: pins.fileOf(pin.name), pin })) : lines;
    },
    plainLines(section, scope.folder),
  );
}

/** What `haxelib list` prints of the pins. Flow works out any other version's folder by itself, and would be wrong. */
export function listLines(scope: Scope, filter: string): string[] {
  const pins = pinsOf(scope);
  return pins.all().flatMap(({ name, pin }) => {
    try {
      return pin && nameKey(name).includes(nameKey(filter)) ? `${name}: [dev:${pinnedRoot(scope, pins, pin)}]` : [];
    } catch {
      // It is not downloaded yet.
      return [];
    }
  });
}

/** What `haxelib libpath` prints. `pathOf` answers, or fails, for a library without a pin. */
export async function libraryRoots(
  scope: Scope,
  names: string[],
  pathOf: (name: string) => Promise<string[]>,
): Promise<string[]> {
  const pins = pinsOf(scope);
  const roots: string[] = [];
  for (const name of names) {
    const pin = pins.get(name);
    const path = pin ? '' : ((await pathOf(name)).find((line) => !line.startsWith('-')) ?? '');
    roots.push(asFolder(pin ? pinnedRoot(scope, pins, pin) : (manifestFolderAbove(path) ?? path)));
  }
  return roots;
}
