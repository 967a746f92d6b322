import { lockName } from '../../../shared/lock';
import { patchFolderOf } from '../../../shared/pins/patch';
import { nameKey, pinFileName } from '../../../shared/pins/pin';
import { compareStates } from '../graph/diff';
import { baseFileOf, patchFilesOf } from '../graph/pins/patches';
import { Repository } from '../graph/repository';
import { haxercName } from '../project/haxerc';
import type { Draft } from './draft';
import { entriesIn } from './lock';

/** Puts pins back as they are at `ref`. Without names, all that differ, and .haxerc. */
export async function planRevert(draft: Draft, ref: string, names?: readonly string[]): Promise<void> {
  const repository = await Repository.open(draft.context.host, draft.scope.folder);
  const [past] = await repository.sides(ref);
  draft.pastLock = entriesIn(past.text(lockName));
  const { haxe, settings, changes } = compareStates(past, draft.from);
  const isChosen = (name: string) => !names || names.some((chosen) => nameKey(chosen) === nameKey(name));
  for (const { name } of changes.filter((change) => isChosen(change.name)))
    draft.setFile(pinFileName(name), past.bytes(pinFileName(past.pins.spellingOf(name) ?? name)) ?? null);
  // A patch that is still there is merged back, with the edits since. One that was dropped comes from git.
  const dropped = changes.filter(
    ({ name, from }) => isChosen(name) && from?.isPatched && patchFilesOf(draft.from, name).length === 0,
  );
  const committed = dropped.length > 0 ? await repository.stateAt(ref, undefined, true) : past;
  for (const { name } of dropped)
    for (const path of [
      baseFileOf(name),
      ...patchFilesOf(committed, name).map((own) => `${patchFolderOf(name)}/${own}`),
    ])
      draft.setFile(path, committed.bytes(path) ?? null, 'is put back');
  const restoreHaxerc = () => draft.setFile(haxercName, past.bytes(haxercName) ?? null);
  if (!names && settings.length > 0) return restoreHaxerc();
  if (!haxe?.from || haxe.from === 'unreadable' || !isChosen(haxercName)) return;
  // Only the version goes back, unless the file is past editing.
  if (haxe.to !== null && haxe.to !== 'unreadable') draft.setHaxe(haxe.from);
  else restoreHaxerc();
}
