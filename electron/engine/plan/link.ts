import { HaftError } from '../../../shared/errors';
import { isLinked, nameKey, pinFileName } from '../../../shared/pins/pin';
import { Repository } from '../graph/repository';
import type { Context } from '../storage/context';
import { decodeText } from '../system/text';
import { type Demand, demandFor } from './demands';
import type { Draft } from './draft';
import { readLinked } from './fetch-demand';
import { isLinkedText, readHistory } from './history';
import { replacePin } from './replace-pin';

/** Points a pin at a folder. It gives the pin's name, and the dependencies that the folder's manifest lists. */
export async function planLink(
  context: Context,
  draft: Draft,
  { path, name: typedName, isQuiet }: { path: string; name?: string; isQuiet?: boolean },
  signal: AbortSignal,
): Promise<{ name: string; dependencies: Demand[] }> {
  const linked = readLinked(context.host, draft.scope.folder, path, typedName, isQuiet);
  const { name, needs, shipped } = linked;
  await replacePin(context, draft, linked, signal);
  return { name, dependencies: needs.map((need) => demandFor(need, [name], shipped)) };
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

export async function planUnlink(context: Context, draft: Draft, typed: string, signal: AbortSignal): Promise<void> {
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
      `Pin a release with \`haft add haxelib:${name}\`.`,
    );
  }
  if (before === null) draft.notes.warnings.push(`${name} had no pin before it was linked, so unlinking removes it.`);
  const text = before && decodeText(before);
  // Lines that were added to the link stay. Without any, the pin gets its very bytes back.
  const merged = text && (await replacePin(context, draft, { name, text }, signal)).text;
  if (!text || merged?.replaceAll('\r', '') === text.replaceAll('\r', '')) draft.setFile(pinFileName(name), before);
}
