import { during, HaftError } from '../../../../shared/errors';
import { isInProject, isLinked } from '../../../../shared/pins/pin';
import type { Context } from '../../project/context';
import { isHandEdited } from '../graph/working';
import { manifestOf, pinStatus } from '../pins/pin-status';
import { checkLimit, findMove, movableSource } from '../updates/outdated';
import type { Demand } from './demands';
import type { Draft } from './draft';

/** The demands that move libraries to `NAME#VERSION`, or to their newest. No names means all of them. */
export async function updateDemands(
  context: Context,
  draft: Draft,
  names: readonly string[],
  signal: AbortSignal,
): Promise<Demand[]> {
  const limit = checkLimit();
  const demandOf = async (typed: string): Promise<Demand[]> => {
    const [, typedName = '', wanted] = /^(.[^#@]*)(?:[#@](.+))?$/s.exec(typed) ?? [];
    const name = draft.require(typedName);
    const pin = names.length > 0 ? draft.pins.get(name) : draft.pin(name);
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
    const move = await findMove(context, pin, source, wanted, signal).catch((error) => {
      throw during(`Could not check ${name}`, error);
    });
    if (!move.source) return [];
    if (move.isBackwards && names.length === 0) {
      const reason = `Not updated: its commit ${move.current} is ahead of the default branch, or beside it. \`haft update ${name}\` moves it there anyway.`;
      draft.notes.skipped.push({ name, reason });
      return [];
    }
    if (move.isBackwards)
      draft.notes.warnings.push(
        `The default branch of ${name} lacks the pinned commit ${move.current}, so this may be a step back.`,
      );
    if (isHandEdited(pin, manifestOf(pinStatus(draft.scope, { name, file: draft.pins.fileOf(name), pin })))) {
      draft.notes.warnings.push(`The pin of ${name} was edited by hand, and the update drops those edits.`);
    }
    draft.describe(name, { releaseNotes: move.releaseNotes });
    return [{ name, source: move.source, chain: [] }];
  };
  return (
    await Promise.all((names.length > 0 ? names : draft.pins.names()).map((name) => limit(demandOf, name)))
  ).flat();
}
