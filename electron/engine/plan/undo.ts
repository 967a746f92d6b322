import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { lockName } from '../../../shared/lock';
import { patchesFolderName } from '../../../shared/pins/patch';
import { pinFolderName } from '../../../shared/pins/pin';
import { haxercName } from '../project/haxerc';
import { lockFile } from '../project/lock-file';
import { isInside } from '../system/paths';
import { contentsOf, textOf } from '../system/transaction';
import type { Draft } from './draft';
import { isSharedEdit, undoableChange } from './history';
import { undoPrivacy } from './import/private';
import { entriesIn } from './lock';

const decoded = (contents: string | null) => (contents === null ? null : Buffer.from(contents, 'base64'));

/** Takes back a change, by default the last, and gives the title of doing so. */
export async function planUndo(draft: Draft, id?: number): Promise<string> {
  const { scope, from } = draft;
  const change = undoableChange(scope, id);
  if (!change) {
    const cause =
      id === undefined
        ? 'Haft has changed nothing, or its files have been changed since'
        : 'the files of that change have been changed since';
    const message = `There is nothing to undo in ${scope.folder}: ${cause}.`;
    throw new HaftError('nothing-to-undo', message, 'Use `haft diff` to see how the pins differ from git.');
  }
  const patches = join(scope.folder, patchesFolderName);
  const shared = change.edits.filter((edit) => isSharedEdit(scope, edit));
  for (const { file, before, after, isPersonal } of change.edits.filter((edit) => !shared.includes(edit))) {
    if (file === lockFile(scope.folder) && contentsOf(file) !== after) draft.pastLock = entriesIn(textOf(before));
    else if (isPersonal) draft.setPersonalFile(file, decoded(before));
    else
      draft.setFile(file, decoded(before), before === null && isInside(patches, file) ? 'is deleted' : 'is put back');
  }
  for (const path of draft.changedPaths()) {
    const unpacked = path.startsWith(`${pinFolderName}/`) && /^[^/]+\/[^/]+(?=\/)/.exec(path)?.[0];
    if (unpacked) draft.describeFolder(unpacked, 'is put back');
  }
  if (from.bytes(haxercName) && !draft.state.bytes(haxercName)) draft.setFile(lockName, null, 'goes with the project');
  for (const edit of shared) await undoPrivacy(draft, edit);
  const [, verb, undone = `“${change.title}”`] = /^(Undo|Redo) (.*)$/s.exec(change.title) ?? [];
  return `${verb === 'Undo' ? 'Redo' : 'Undo'} ${undone}`;
}
