import { during, HaftError } from '../../../../shared/errors';
import { originOf } from '../../../../shared/pins/origin';
import type { Pin } from '../../../../shared/pins/pin';
import { isInProject, isLinked, nameKey } from '../../../../shared/pins/pin';
import type { Source } from '../../../../shared/pins/source';
import { satisfies, wantedLabel } from '../demands/exactness';
import type { Draft } from '../draft';
import type { Era } from '../past';
import { newestThen } from '../past';
import type { ResolveOptions } from '../resolver';
import { Resolver } from '../resolver';
import { demandsOfBuildFiles, isBinding } from '../standing-demands';
import { checkLimit, findMove, type Move, movableSource } from './outdated';

/** One library's move, before its dependencies are known. */
export interface Update extends Pick<Move, 'current' | 'newest' | 'releaseNotes'> {
  name: string;
  source: Source;
}

/** Where a library would move for an earlier day, which may be forwards or back. */
async function findMoveInTime(
  { catalog }: Draft,
  era: Era,
  pin: Pin,
  source: Exclude<Source, { kind: 'url' }>,
): Promise<Move> {
  const labelOf = (own: Source) => (own.kind === 'haxelib' ? own.version : originOf(own).commit?.slice(0, 7)) ?? '';
  const then = await newestThen(catalog, source, era);
  const move = { current: labelOf(source) || (pin.version ?? ''), releaseNotes: [] };
  return labelOf(then) === move.current ? move : { ...move, newest: labelOf(then), source: then };
}

/**
 * Finds the moves to `NAME#VERSION`, or to the newest. No names means every library. With `onUnchecked`, one that cannot
 * be checked does not stop the rest.
 */
export async function findUpdates(
  draft: Draft,
  names: readonly string[],
  onUnchecked?: (name: string, error: HaftError) => void,
): Promise<Update[]> {
  const {
    context,
    job: { signal },
  } = draft;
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
    const finding =
      draft.era && !wanted
        ? findMoveInTime(draft, draft.era, pin, source)
        : findMove(context, pin, source, wanted, signal);
    const move = await finding.catch((error) => {
      if (!onUnchecked || signal.aborted) throw during(`Could not check ${name}`, error);
      onUnchecked(name, during(`Could not check ${name}`, error));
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
    if (!holder) return [{ ...move, name, source: move.source }];
    const reason = `Not updated: ${holder.chain[0]} asks for ${wantedLabel(holder)}. Change the version there, or take it out.`;
    draft.notes.skipped.push({ name, reason });
    return [];
  };
  return (
    await Promise.all((names.length > 0 ? names : draft.from.pins.names()).map((name) => limit(updateOf, name)))
  ).flat();
}

/** Gives the names of the libraries that move. */
export function planUpdates(draft: Draft, updates: readonly Update[], options: ResolveOptions): Promise<string[]> {
  for (const { name, releaseNotes } of updates) draft.describe(name, { releaseNotes });
  return new Resolver(draft, options).resolve(updates.map(({ name, source }) => ({ name, source, chain: [] })));
}
