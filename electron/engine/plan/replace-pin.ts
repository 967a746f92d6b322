import { downloadOf, isLinked, type Pin, parsePin } from '../../../shared/pins/pin';
import { findManifest, type Manifest } from '../formats/manifest';
import { ownClassPath, withAddedLines } from '../graph/pins/added-lines';
import { manifestOf, pinStatus } from '../graph/pins/pin-status';
import type { Context } from '../storage/context';
import { ownDependencies, shippedPins } from './demands';
import type { Draft } from './draft';
import { fetchPinned } from './fetch-demand';

/** The manifest that a pin was made from. It is fetched if need be, and absent if its source is gone. */
async function manifestBehind(
  context: Context,
  { scope, pins }: Draft,
  pin: Pin,
  signal: AbortSignal,
): Promise<Manifest | undefined> {
  try {
    const entry = { name: pin.name, file: pins.fileOf(pin.name), pin: { ...pin, classPaths: [ownClassPath(pin)] } };
    if (isLinked(pin)) return manifestOf(pinStatus(scope, entry));
    if (!downloadOf(pin)?.into) return undefined;
    const root = await fetchPinned(context, pin, scope.folder, signal);
    const manifest = findManifest(root, pin.name);
    const needs = ownDependencies(pin.name, manifest, shippedPins(root));
    return { ...manifest, dependencies: Object.fromEntries(needs.map(({ name }) => [name, ''])) };
  } catch {
    signal.throwIfAborted();
    return undefined;
  }
}

/** Gives a library a new pin, which keeps the lines that were added to its old one by hand. */
export async function replacePin(
  context: Context,
  draft: Draft,
  { name, text, manifest }: { name: string; text: string; manifest?: Manifest },
  signal: AbortSignal,
): Promise<Pin> {
  const old = draft.pin(name);
  const next = { pin: parsePin(name, text), manifest };
  // The old version is not fetched for lines that the new one has anyway.
  if (!old || withAddedLines(next, { pin: old }) === text) return draft.setPin(name, text);
  return draft.setPin(
    name,
    withAddedLines(next, { pin: old, manifest: await manifestBehind(context, draft, old, signal) }),
  );
}
