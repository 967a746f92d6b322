import { join, relative } from 'node:path';
import { throwFirst } from '../../../../shared/errors';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import type { LockEntry } from '../../../../shared/lock';
import { nameKey, parsePin } from '../../../../shared/pins/pin';
import { pinNameOf } from '../../formats/snapshot';
import { type PinStatus, pinStatus } from '../../graph/pins/pin-status';
import { type Subject, subjectsOfPins, subjectsOfToolchain } from '../../install/lock/subjects';
import { surveyContents } from '../../install/lock/survey';
import { haxercName, parseHaxerc } from '../../project/haxerc';
import { lockFile, readLock } from '../../project/lock-file';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { withForwardSlashes } from '../../system/paths';
import { contentsOf, type FileEdit, textOf } from '../../system/transaction';
import { editTo, withCarriedOver } from './entries';

function pinAfter(scope: Scope, name: string, { file, after }: FileEdit): PinStatus[] {
  try {
    const text = textOf(after);
    return text === undefined ? [] : [pinStatus(scope, { name, file, pin: parsePin(name, text, file) })];
  } catch {
    // An undo may bring back a broken pin.
    return [];
  }
}

function toolchainAfter(context: Context, scope: Scope, edits: readonly FileEdit[]): Subject[] | undefined {
  const edit = edits.find(({ file }) => file === join(scope.folder, haxercName));
  try {
    const version = edit?.after ? parseHaxerc(textOf(edit.after) ?? '', edit.file).version : 'stable';
    return haxeVersionKind(version) === 'alias' ? undefined : subjectsOfToolchain(context, scope.folder, version);
  } catch {
    return undefined;
  }
}

const changedPins = ({ folder }: Scope, edits: readonly FileEdit[]) =>
  edits.flatMap((edit) => {
    const name = pinNameOf(withForwardSlashes(relative(folder, edit.file)));
    return name === undefined ? [] : [{ name, edit }];
  });

/**
 * The edit that keeps a lock in step with these edits, if there is a lock. It leaves the lines of other pins alone.
 * `known` are entries from the project's past, which spare a download and are held to like the lock's own.
 */
export async function lockEditFor(
  context: Context,
  scope: Scope,
  edits: readonly FileEdit[],
  job: Job,
  known: readonly LockEntry[] = [],
): Promise<FileEdit[]> {
  const file = lockFile(scope.folder);
  const changed = changedPins(scope, edits);
  const tools = toolchainAfter(context, scope, edits);
  if ((changed.length === 0 && !tools) || edits.some((edit) => edit.file === file)) return [];
  const old = readLock(scope.folder);
  if (!old) return [];
  const before = contentsOf(file);
  const pins = changed.flatMap(({ name, edit }) => pinAfter(scope, name, edit));
  const subjects = [...(tools ?? []), ...subjectsOfPins(context, pins)];
  const entries = [...old, ...known];
  const { vouched, failures } = await surveyContents(context, subjects, job, { project: scope.folder, entries });
  throwFirst(failures);
  const names = new Set(changed.map(({ name }) => nameKey(name)));
  const isTouched = ({ kind, name, owner }: LockEntry) =>
    owner !== undefined || kind === 'library' ? names.has(nameKey(owner ?? name)) : tools !== undefined;
  const carried = [old, known].flatMap((past) => withCarriedOver(vouched, past.filter(isTouched)));
  const edit = editTo(scope, before, [...old.filter((entry) => !isTouched(entry)), ...carried]);
  return edit.after === before ? [] : [edit];
}
