import { basename, join } from 'node:path';
import { orElse } from '../../../../shared/errors';
import type { Pin } from '../../../../shared/pins/pin';
import { manifestIfReadable } from '../../formats/manifest';
import type { PinStatus } from '../../graph/pins/pin-status';
import { manifestFolderAbove, pinnedRoot, pinStatuses } from '../../graph/pins/pin-status';
import { pinsOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import type { Host } from '../../system/host';
import { isFile, isInside, namesIn } from '../../system/paths';
import { readText } from '../../system/text';
import { locateCompiler } from '../../toolchain/locate';
import type { Contents } from '../zip';

const licenceName = /^(licen[cs]e|copying|notice|unlicense|copyright)([-_.].*)?$/i;

/** The library that a class path belongs to. One of the project's own folders belongs to none. */
function libraryRootOf(scope: Scope, pins: PinStatus[], path: string): [name: string, root: string] | undefined {
  const pin = pins.find(({ root, classPaths }) => (root && isInside(root, path)) || classPaths.includes(path));
  const root =
    (pin?.pin && orElse(() => pinnedRoot(scope, pinsOf(scope), pin.pin as Pin), pin.root)) ?? manifestFolderAbove(path);
  if (!root || isInside(root, scope.folder)) return undefined;
  return [pin?.name ?? manifestIfReadable(root)?.name ?? basename(root), root];
}

/** The standard library's licence stands at the top of each of its files. */
function standardLicence(host: Host, scope: Scope): string | undefined {
  const source = readText(join(locateCompiler(host, scope).folder, 'std', 'Std.hx')) ?? '';
  const text = /^\/\*\s*(.*?Copyright.*?)\*\//s.exec(source)?.[1]?.replace(/^ ?\* ?/gm, '');
  return text && `The Haxe standard library\n\n${text.trim()}\n`;
}

/** A file in `licenses/` for each library on these class paths, and for the standard library. */
export function licencesOf(
  host: Host,
  scope: Scope,
  classPaths: readonly string[],
  warn: (text: string) => void,
): Contents {
  const pins = pinStatuses(scope);
  const libraries = new Map(
    classPaths.map((path) => libraryRootOf(scope, pins, path)).filter((found) => found !== undefined),
  );
  const texts = new Map([['haxe', standardLicence(host, scope)]]);
  for (const [name, root] of libraries) {
    const { version = '', license } = manifestIfReadable(root) ?? {};
    // A repository may keep its manifest in a subfolder, and its licence at the top.
    const folders = new Set([root, pins.find((pin) => pin.name === name)?.root ?? root]);
    const files = [...folders]
      .flatMap((folder) => namesIn(folder).flatMap((own) => (licenceName.test(own) ? join(folder, own) : [])))
      .filter(isFile);
    const stated = license ? `Its haxelib.json gives its licence as ${license}.` : 'It states no licence.';
    if (files.length === 0) warn(`${name} has no licence file. ${stated}`);
    const parts = files.length > 0 ? files.map((file) => readText(file)?.trim()) : [stated];
    texts.set(name, `${[`${name} ${version}`.trim(), ...parts].join('\n\n')}\n`);
  }
  return new Map(
    [...texts].flatMap(([name, text]) =>
      text ? [[`licenses/${name.replace(/[^\w.-]/g, '_')}.txt`, Buffer.from(text)]] : [],
    ),
  );
}
