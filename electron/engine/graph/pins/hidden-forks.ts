import { commandLine } from '../../../../shared/command-line';
import type { Failure } from '../../../../shared/errors';
import { orElse } from '../../../../shared/errors';
import { downloadOf, nameKey } from '../../../../shared/pins/pin';
import { publicSource } from '../../cache/origin';
import type { PinFolder } from '../../project/pins';

/** Warns where two pins hold one library under two names, since only the class path that comes later counts. */
export function hiddenForkWarnings(pins: Pick<PinFolder, 'get'>, names: readonly string[]): Failure[] {
  const used = new Set(names.map(nameKey));
  return names.flatMap((name) => {
    const pin = orElse(() => pins.get(name), undefined);
    const { into, source } = (pin && downloadOf(pin)) || {};
    // The cache files a library under the name in its manifest.
    const [original = name] = into?.split('/') ?? [];
    if (!source || nameKey(original) === nameKey(name) || !used.has(nameKey(original))) return [];
    return {
      code: 'hidden-fork',
      message: `${name} is a copy of ${original}, which is pinned too, so the modules of one hide those of the other.`,
      hint: `To build with ${name} alone, run ${commandLine('haft add', publicSource(source), 'as', original)}, and write ${original} in its place.`,
    };
  });
}
