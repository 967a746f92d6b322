import { lockName } from '../../../shared/lock';
import { nameKey, pinFileName } from '../../../shared/pins/pin';
import { compareStates } from '../graph/diff';
import { Repository } from '../graph/repository';
import { haxercName } from '../project/haxerc';
import type { Draft } from './draft';
import { entriesIn } from './lock';

/** Puts pins back as they are at `ref`. Without names, all that differ, and .haxerc. */
export async function planRevert(draft: Draft, ref: string, names?: readonly string[]): Promise<void> {
  const [past] = await (await Repository.open(draft.context.host, draft.scope.folder)).sides(ref);
  draft.pastLock = entriesIn(past.text(lockName));
  const { haxe, settings, changes } = compareStates(past, draft.from);
  const isChosen = (name: string) => !names || names.some((chosen) => nameKey(chosen) === nameKey(name));
  for (const { name } of changes.filter((change) => isChosen(change.name)))
    draft.setFile(pinFileName(name), past.bytes(pinFileName(past.pins.spellingOf(name) ?? name)) ?? null);
  const restoreHaxerc = () => draft.setFile(haxercName, past.bytes(haxercName) ?? null);
  if (!names && settings.length > 0) return restoreHaxerc();
  if (!haxe?.from || haxe.from === 'unreadable' || !isChosen(haxercName)) return;
  // Only the version goes back, unless the file is past editing.
  if (haxe.to !== null && haxe.to !== 'unreadable') draft.setHaxe(haxe.from);
  else restoreHaxerc();
}
