import { during, errorCode, HaftError, toFailure } from '../../../../shared/errors';
import { libraryId } from '../../../../shared/graph/model';
import { GraphWalker } from '../../../../shared/graph/walk';
import { originOf } from '../../../../shared/pins/origin';
import type { Pin } from '../../../../shared/pins/pin';
import { isInProject, isLinked, nameKey, parsePin } from '../../../../shared/pins/pin';
import type { Source } from '../../../../shared/pins/source';
import { describeHold, holdAgainst } from '../../graph/holds';
import { baseOfPatch } from '../../graph/pins/patches';
import { toolUsers } from '../../graph/tools/users';
import { satisfies, wantedLabel } from '../demands/exactness';
import type { Draft } from '../draft';
import { requireAllowed, withinHolds } from '../holds';
import type { Era } from '../past';
import { newestThen } from '../past';
import { tryCarrying } from '../patches/carry';
import type { ResolveOptions } from '../resolver';
import { Resolver } from '../resolver';
import { fetchDemand } from '../resolver/fetch-demand';
import { demandsOfBuildFiles, isBinding } from '../standing-demands';
import { orphansOfUpdates } from './orphans';
import { checkLimit, findAllowedMove, findMove, type Move, movableSource } from './outdated';

/** One library's move, before its dependencies are known. */
export interface Update extends Pick<Move, 'current' | 'newest' | 'releaseNotes'> {
  name: string;
  source: Source;
}

/** Where a library would move for an earlier day, which may be forwards or back. */
async function findMoveInTime(
  draft: Draft,
  era: Era,
  pin: Pin,
  source: Exclude<Source, { kind: 'url' }>,
): Promise<Move> {
  const labelOf = (own: Source) => (own.kind === 'haxelib' ? own.version : originOf(own).commit?.slice(0, 7)) ?? '';
  const newest = await newestThen(draft.catalog, source, era);
  const isHeld = newest.kind === 'haxelib' && holdAgainst(draft.holdsOf(pin.name), newest.version ?? '');
  const then = isHeld
    ? (
        await withinHolds(draft, { name: pin.name, source: { ...newest, version: undefined }, chain: [] }).catch(
          (error) => (errorCode(error) === 'held' ? { source } : Promise.reject(error)),
        )
      ).source
    : newest;
  const move = { current: labelOf(source) || (pin.version ?? ''), releaseNotes: [] };
  return labelOf(then) === move.current ? move : { ...move, newest: labelOf(then), source: then };
}

async function moveOf(
  draft: Draft,
  pin: Pin,
  source: Exclude<Source, { kind: 'url' }>,
  wanted?: string,
): Promise<Move> {
  if (wanted) return findMove(draft.context, pin, source, wanted, draft.job.signal);
  if (draft.era) return findMoveInTime(draft, draft.era, pin, source);
  const { move, beyond } = await findAllowedMove(draft, pin, source);
  if (beyond)
    draft.notes.skipped.push({
      name: pin.name,
      reason: `Not updated to ${beyond.move.newest}: ${describeHold(beyond.hold)}.`,
    });
  return move;
}

/** A source that has been deleted or made private, as against a network that is down. */
const goneCodes = new Set(['unknown-library', 'not-found', 'access-denied', 'git']);

const isUnneeded = (draft: Draft, name: string) =>
  new GraphWalker(draft.graph()).neighbours(libraryId(name), 'up').length === 0 &&
  !toolUsers(draft.from).has(nameKey(name));

/** Whether a library's patch, if it has one, merges with a version. A clash is noted, and stops only this update. */
async function patchFollows(draft: Draft, name: string, source: Source): Promise<boolean> {
  if (draft.marksClashes || !baseOfPatch(draft, name)) return true;
  const { text } = await fetchDemand(draft, { name, source, chain: [] });
  const { clashes = [] } = (await tryCarrying(draft, parsePin(name, text))) ?? {};
  if (clashes.length > 0) draft.notes.patchClashes = [...(draft.notes.patchClashes ?? []), ...clashes];
  return clashes.length === 0;
}

/**
 * Finds the moves to `NAME#VERSION`, or to the newest. No names means every library. With `onUnchecked`, one that cannot
 * be checked does not stop the rest.
 */
export async function findUpdates(
  draft: Draft,
  names: readonly string[],
  onUnchecked?: (error: HaftError) => void,
): Promise<Update[]> {
  const { signal } = draft.job;
  const limit = checkLimit();
  const asked = names.length > 0 ? [] : demandsOfBuildFiles(draft).filter(isBinding);
  const updateOf = async (typed: string): Promise<Update[]> => {
    const [, typedName = '', wanted] = /^(.[^#@]*)(?:[#@](.+))?$/s.exec(typed) ?? [];
    const name = draft.require(typedName);
    const pin = names.length > 0 ? draft.from.pins.get(name) : draft.pin(name);
    const source = pin && movableSource(pin);
    if (pin && isInProject(pin) && names.length === 0) return [];
    if (!pin || !source) {
      const reason = !pin
        ? 'its pin cannot be read'
        : isLinked(pin)
          ? 'it is linked to a folder'
          : 'its source has no other versions';
      if (names.length > 0)
        throw new HaftError(
          'not-updatable',
          `${name} cannot be updated: ${reason}.`,
          'Unlink it, or add it again from another source.',
        );
      draft.notes.skipped.push({ name, reason: `Not updated: ${reason}.` });
      return [];
    }
    if (wanted && source.kind === 'haxelib') requireAllowed(draft, name, wanted);
    const move = await moveOf(draft, pin, source, wanted).catch((cause) => {
      const error = during(`Could not check ${name}`, cause);
      const isGone = names.length === 0 && goneCodes.has(error.code);
      if (signal.aborted || !(isGone || onUnchecked)) throw error;
      draft.notes.skipped.push({ name, reason: isGone ? `Not updated: ${toFailure(cause).message}` : error.message });
      if (!isGone) onUnchecked?.(error);
      else if (isUnneeded(draft, name)) draft.notes.orphans.push(name);
    });
    if (move?.staysBecause) {
      const reason = `Not updated: its commit ${move.current} ${move.staysBecause}. \`haft update ${name}#BRANCH\` moves it to a branch.`;
      draft.notes.skipped.push({ name, reason });
    }
    if (!move?.source) return [];
    const holder = asked.find(
      (demand) =>
        nameKey(demand.name ?? '') === nameKey(name) && demand.source.kind === 'haxelib' && satisfies(pin, demand),
    );
    if (!holder) return (await patchFollows(draft, name, move.source)) ? [{ ...move, name, source: move.source }] : [];
    const reason = `Not updated: ${holder.chain[0]} asks for ${wantedLabel(holder)}. Change the version there, or take it out.`;
    draft.notes.skipped.push({ name, reason });
    return [];
  };
  return (
    await Promise.all((names.length > 0 ? names : draft.from.pins.names()).map((name) => limit(updateOf, name)))
  ).flat();
}

/** Gives the names of the libraries that move. */
export async function planUpdates(
  draft: Draft,
  updates: readonly Update[],
  options: ResolveOptions & { withOrphans?: boolean },
): Promise<string[]> {
  for (const { name, releaseNotes } of updates) draft.describe(name, { releaseNotes });
  const names = await new Resolver(draft, options).resolve(
    updates.map(({ name, source }) => ({ name, source, chain: [] })),
  );
  draft.notes.orphans.push(...orphansOfUpdates(draft, names));
  for (const name of options.withOrphans ? draft.notes.orphans : []) draft.removePin(name);
  return names;
}
