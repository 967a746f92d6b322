import { resolve } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { isLinked, nameKey, pinFileName } from '../../../../shared/pins/pin';
import type { Context } from '../../project/context';
import { findManifest } from '../../reader/formats/manifest';
import { isFolder } from '../../system/paths';
import { Repository } from '../graph/repository';
import { linkedPinText } from '../pins/pin-text';
import { type Demand, demandFor, needsOfLibrary, shippedPins } from './demands';
import type { Draft } from './draft';
import { isLinkedText, readHistory } from './history';

/** Points a pin at a folder. It gives the pin's name, and the dependencies that the folder's manifest lists. */
export function planLink(
  draft: Draft,
  path: string,
  typedName?: string,
  { isQuiet = false } = {},
): { name: string; dependencies: Demand[] } {
  const folder = resolve(draft.scope.folder, path);
  if (!isFolder(folder)) throw new HaftError('not-a-folder', `${folder} is not a folder.`, 'Check the path.');
  const found = findManifest(folder, typedName);
  // As for haxelib's development folders, a folder without a manifest is its own class path.
  const manifest = found.hasHaxelibJson ? found : { ...found, classPath: '' };
  const name = typedName ?? (found.hasHaxelibJson ? found.name : undefined);
  if (!name)
    throw new HaftError(
      'no-manifest',
      `${folder} has no haxelib.json${found.hasHaxelibJson ? ' with a "name"' : ''}.`,
      "Choose the library's top folder, or name the library when you link it.",
    );
  draft.setPin(name, linkedPinText(name, path, manifest, isQuiet));
  const shipped = found.hasHaxelibJson ? shippedPins(folder) : undefined;
  return {
    name,
    dependencies: needsOfLibrary(name, manifest, shipped).map((need) => demandFor(need, [name], shipped)),
  };
}

/** The pin that a link replaced: as Haft recorded it, or for a link made by lix or by hand, as it is in HEAD. */
async function pinBeforeLink({ host }: Context, { scope }: Draft, name: string): Promise<Buffer | null | undefined> {
  const recorded = new Map(Object.entries(readHistory(scope).beforeLink)).get(nameKey(name));
  if (typeof recorded === 'string') return Buffer.from(recorded, 'base64');
  const files = await Repository.open(host, scope.folder).then(
    (repository) => repository.filesAt('HEAD'),
    () => undefined,
  );
  const committed = files?.get(pinFileName(name));
  return committed && !isLinkedText(name, committed) ? committed : recorded;
}

export async function planUnlink(context: Context, draft: Draft, typed: string): Promise<void> {
  const name = draft.require(typed);
  const pin = draft.pins.get(name);
  if (!pin || !isLinked(pin))
    throw new HaftError(
      'not-linked',
      `${name} is not linked to a folder.`,
      'Run `haft list` to see which libraries are.',
    );
  const before = await pinBeforeLink(context, draft, name);
  if (before === undefined) {
    throw new HaftError(
      'no-earlier-pin',
      `Haft did not link ${name}, and git's HEAD has no other pin for it.`,
      `Pin a release with \`haft add ${name}\`.`,
    );
  }
  if (before === null) draft.notes.warnings.push(`${name} had no pin before it was linked, so unlinking removes it.`);
  draft.setFile(pinFileName(name), before);
}
