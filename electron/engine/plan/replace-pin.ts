import { orElse } from '../../../shared/errors';
import { withoutPatchLine, withPatchLine } from '../../../shared/pins/patch';
import type { Pin } from '../../../shared/pins/pin';
import { downloadOf, isLinked, parsePin } from '../../../shared/pins/pin';
import type { Manifest } from '../formats/manifest';
import { ownClassPath, withAddedLines } from '../graph/pins/added-lines';
import { baseOfPatch, baseOfPin } from '../graph/pins/patches';
import { pinStatus, readsOtherFolder } from '../graph/pins/pin-status';
import { ownDependencies } from './demands';
import type { Draft } from './draft';

/** The manifest that a pin was made from. It is fetched if need be, and absent if its source is gone. */
async function manifestBehind({ catalog, from, job }: Draft, pin: Pin): Promise<Manifest | undefined> {
  try {
    const entry = {
      name: pin.name,
      file: from.pins.fileOf(pin.name),
      pin: { ...pin, classPaths: [ownClassPath(pin)] },
    };
    if (isLinked(pin)) return catalog.installed(entry);
    const download = downloadOf(pin);
    if (!download?.into) return undefined;
    const { manifest, shipped } = catalog.read(await catalog.fetch(download.source, pin), pin.name);
    const needs = ownDependencies(pin.name, manifest, shipped);
    return { ...manifest, dependencies: Object.fromEntries(needs.map(({ name }) => [name, ''])) };
  } catch {
    job.signal.throwIfAborted();
    return undefined;
  }
}

/** A pin whose -cp line names another version than it downloads has not had that line added: it is wrong. */
function withOwnFolder({ scope, from }: Draft, pin: Pin): Pin {
  const { root, classPaths } = pinStatus(scope, { name: pin.name, file: from.pins.fileOf(pin.name), pin });
  if (!root || !readsOtherFolder(scope, root, classPaths)) return pin;
  return parsePin(
    pin.name,
    pin.text.replace(
      /(?<=_LIBCACHE\}\/)([^/\s]+\/){2}(haxelib|(git|github|gitlab)\/\w+)/g,
      () => downloadOf(pin)?.into ?? '',
    ),
  );
}

/** Gives a library a new pin, which keeps the lines that were added to its old one by hand, and its patch. */
export async function replacePin(
  draft: Draft,
  { name, text, manifest }: { name: string; text: string; manifest?: Manifest },
): Promise<Pin> {
  // A search for versions takes pins out before it makes them anew.
  const present = draft.pin(name) ?? orElse(() => draft.from.pins.get(name), undefined);
  const old = present && withOwnFolder(draft, present);
  // A pin that a library ships may read that library's own patches.
  const own = withoutPatchLine(parsePin(name, text));
  const next = { pin: parsePin(name, own), manifest };
  // The old version is not fetched for lines that the new one has anyway.
  const isPlain = !old || withAddedLines(next, { pin: old }) === own;
  const pin = draft.setPin(
    name,
    isPlain ? own : withAddedLines(next, { pin: old, manifest: await manifestBehind(draft, old) }),
  );
  // A patch would hide the files of a linked folder, so it waits for the next download.
  return baseOfPatch(draft, pin.name) && baseOfPin(draft.scope, pin) ? draft.setPin(name, withPatchLine(pin)) : pin;
}
