import { HaftError, orElse } from '../../../shared/errors';
import { lockName } from '../../../shared/lock';
import { isLinked, nameKey, pinFileName } from '../../../shared/pins/pin';
import { Repository } from '../graph/repository';
import { decodeText } from '../system/text';
import { type Demand, demandFor } from './demands';
import type { Draft } from './draft';
import { readHistory } from './history';
import { entriesIn } from './lock';
import { replacePin } from './replace-pin';
import { readLinked } from './resolver/fetch-demand';

/** Points a pin at a folder. It gives the pin's name, and the dependencies that the folder's manifest lists. */
export async function planLink(
  draft: Draft,
  { path, name: typedName }: { path: string; name?: string },
): Promise<{ name: string; dependencies: Demand[] }> {
  const linked = readLinked(draft.context.host, draft.scope.folder, path, typedName);
  const { name, needs, shipped } = linked;
  await replacePin(draft, linked);
  return { name, dependencies: needs.map((need) => demandFor(need, [name], shipped)) };
}

/** The pin that a link replaced: as Haft recorded it, or for a link made by lix or by hand, as it is in HEAD. */
async function pinBeforeLink(draft: Draft, name: string): Promise<Buffer | null | undefined> {
  const { context, scope } = draft;
  const recorded = new Map(Object.entries(readHistory(scope).beforeLink)).get(nameKey(name));
  if (typeof recorded === 'string') return Buffer.from(recorded, 'base64');
  const head = await Repository.open(context.host, scope.folder).then(
    (repository) => repository.stateAt('HEAD'),
    () => undefined,
  );
  const committed = orElse(() => head?.pins.get(name), undefined);
  draft.pastLock = entriesIn(head?.text(lockName));
  return committed && !isLinked(committed) ? head?.bytes(pinFileName(committed.name)) : recorded;
}

export async function planUnlink(draft: Draft, typed: string): Promise<void> {
  const name = draft.require(typed);
  const pin = draft.from.pins.get(name);
  if (!pin || !isLinked(pin))
    throw new HaftError(
      'not-linked',
      `${name} is not linked to a folder.`,
      'Run `haft list` to see which libraries are.',
    );
  const before = await pinBeforeLink(draft, name);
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
  const merged = text && (await replacePin(draft, { name, text })).text;
  if (!text || merged?.replaceAll('\r', '') === text.replaceAll('\r', '')) draft.setFile(pinFileName(name), before);
}
