import { HaftError } from '../../../shared/errors';
import { type LockEntry, lockName, parseLock } from '../../../shared/lock';
import { nameKey, pinFileName } from '../../../shared/pins/pin';
import { compareSnapshots } from '../graph/diff';
import { Repository } from '../graph/repository';
import { haxercName, haxercWithVersion } from '../project/haxerc';
import { lockFile } from '../project/lock-file';
import type { Context } from '../storage/context';
import { isInside } from '../system/paths';
import { decodeText } from '../system/text';
import { contentsOf } from '../system/transaction';
import type { Draft } from './draft';
import { undoableChange } from './history';

function entriesIn(lock: Buffer | null | undefined): LockEntry[] {
  try {
    return lock ? parseLock(decodeText(lock), lockName) : [];
  } catch {
    // What it would have told is found out anew.
    return [];
  }
}

/** Puts pins back as they are at `ref`. Without names, all that differ, and .haxerc. */
export async function planRevert(
  { host }: Context,
  draft: Draft,
  ref: string,
  names?: readonly string[],
): Promise<void> {
  const { folder } = draft.scope;
  const repository = await Repository.open(host, folder);
  const files = await repository.filesAt(ref, [lockName]);
  draft.pastLock = entriesIn(files.get(lockName));
  const { haxe, settings, changes } = compareSnapshots(...(await repository.sides(ref)));
  const isChosen = (name: string) => !names || names.some((chosen) => nameKey(chosen) === nameKey(name));
  const byKey = new Map([...files].map(([path, bytes]) => [nameKey(path), bytes]));
  for (const { name } of changes.filter((change) => isChosen(change.name))) {
    draft.setFile(pinFileName(name), byKey.get(nameKey(pinFileName(name))) ?? null);
  }
  if (!names && settings.length > 0) return draft.setFile(haxercName, files.get(haxercName) ?? null);
  if (!haxe?.from || haxe.from === 'unreadable' || !isChosen(haxercName)) return;
  // Only the version goes back, unless the file is past editing.
  const isEditable = haxe.to !== null && haxe.to !== 'unreadable';
  draft.setFile(haxercName, isEditable ? haxercWithVersion(folder, haxe.from) : (files.get(haxercName) ?? null));
}

/** It gives the title of the change that it takes back. */
export function planUndo(draft: Draft): string {
  const last = undoableChange(draft.scope);
  if (!last) {
    const message = `There is nothing to undo in ${draft.scope.folder}: Haft has changed nothing, or its files have been changed since.`;
    throw new HaftError('nothing-to-undo', message, 'Use `haft diff` to see how the pins differ from git.');
  }
  for (const { file, before, after, isPersonal } of last.edits) {
    const contents = before === null ? null : Buffer.from(before, 'base64');
    const isRecord = isInside(draft.scope.layout.haftHome, file);
    if (file === lockFile(draft.scope.folder) && contentsOf(file) !== after) draft.pastLock = entriesIn(contents);
    else if (isPersonal) draft.setPersonalFile(file, contents, isRecord ? undefined : 'is put back');
    else draft.setFile(file, contents, 'is put back');
  }
  return last.title;
}
