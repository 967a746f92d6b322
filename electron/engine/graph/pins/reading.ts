import { memoize } from '../../../../shared/memoize';
import { nameKey } from '../../../../shared/pins/pin';
import type { Reading } from '../../formats/description';
import { type PinFolder, pinsOf } from '../../project/pins';
import { readText } from '../../system/text';
import { pinnedRoot } from './pin-status';

/** For describing a project as it is on the disk, with its libraries where its pins put them. */
export function readingOf(place: Reading['place'], platform: NodeJS.Platform, planned?: PinFolder): Reading {
  let pins = planned;
  const find = (name: string) => {
    try {
      pins ??= pinsOf(place);
      const pin = pins.get(name);
      return pin && pinnedRoot(place, pins, pin);
    } catch {
      // It is broken, or not downloaded yet.
      return undefined;
    }
  };
  return { place, platform, read: readText, folderOf: memoize(find) };
}

/** These libraries, and all that their pins need in turn. */
export function withDependencies(pins: Pick<PinFolder, 'get'>, names: readonly string[]): string[] {
  const all = new Map(names.map((name) => [nameKey(name), name]));
  for (const name of all.values()) {
    try {
      for (const need of pins.get(name)?.dependencies ?? [])
        if (!all.has(nameKey(need.name))) all.set(nameKey(need.name), need.name);
    } catch {
      // A broken pin is reported where it is used.
    }
  }
  return [...all.values()];
}
