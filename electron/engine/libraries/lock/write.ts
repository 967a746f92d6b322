import { join, relative } from 'node:path';
import type { LockOutcome } from '../../../../shared/contract/lock';
import { type Failure, HaftError } from '../../../../shared/errors';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { formatLock, type LockEntry, lineKey, lockName, parseLock } from '../../../../shared/lock';
import { isInProject, nameKey, parsePin } from '../../../../shared/pins/pin';
import type { Context } from '../../project/context';
import { lockFile, readLock } from '../../project/lock/lock-file';
import { haxercName, parseHaxerc } from '../../project/scope/haxerc';
import type { Scope } from '../../project/scope/scope';
import { rememberProject } from '../../project/stored/records';
import { pinNameOf } from '../../reader/snapshot';
import { type Job, logFailure } from '../../system/job';
import { fileToChange, withForwardSlashes } from '../../system/paths';
import { decodeText, lineEndOf, readText } from '../../system/text';
import { contentsOf, type FileEdit, transact } from '../../system/transaction';
import { settleAlias } from '../../toolchain/install';
import { type PinStatus, pinStatus, pinStatuses } from '../pins/pin-status';
import { isReadable, type Subject, subjectsOfPins, subjectsOfProject, subjectsOfToolchain } from './subjects';
import { surveyContents, type Vouched } from './survey';

const textOf = (base64: string) => decodeText(Buffer.from(base64, 'base64')).text;

/** The pins that download nothing that Haft could vouch for, each with the reason. */
export function leftOutOf(pins: readonly PinStatus[]): LockOutcome['leftOut'] {
  return pins.flatMap(({ name, pin, state }) => {
    if (!pin || pin.install.some(({ kind }) => kind === 'download')) return [];
    if (pin.install.length > 0) return { name, reason: 'a shell command installs it' };
    if (pin.classPaths.length === 0) return [];
    const place = isInProject(pin) ? 'a folder of the project' : 'a folder on this machine';
    return { name, reason: state === 'ready' ? 'its pin names no source' : `it is linked to ${place}` };
  });
}

export const unreadablePins = (pins: readonly PinStatus[]): Failure[] =>
  pins.flatMap((status) => (isReadable(status) ? [] : (status.problem ?? [])));

/** The new entries, with those of the old that still hold but cannot be made here: other systems', and absent scripts'. */
function withCarriedOver(vouched: readonly Vouched[], old: readonly LockEntry[]): LockEntry[] {
  const fresh = vouched.map(({ subject, contents }) => ({ ...subject.lockable, contents }));
  const oldLines = new Set(old.map(lineKey));
  const own = fresh.filter(({ owner }) => owner === undefined);
  const compiler = own.find(({ kind }) => kind === 'haxe')?.name;
  const compilers = old.filter(({ kind, owner }) => kind === 'haxe' && owner === undefined);
  const isSameCompiler = compilers.some(({ name }) => name === compiler) || compilers.length === 0;
  const stillHolds = ({ kind, name, source, owner }: LockEntry) => {
    if (owner !== undefined) {
      // After a merge, both sides' lines may be there, and only the library's files can tell whose they are.
      const versions = old.filter((entry) => !entry.owner && nameKey(entry.name) === nameKey(owner));
      const now = vouched.find(
        ({ subject }) => !subject.lockable.owner && nameKey(subject.lockable.name) === nameKey(owner),
      );
      return (
        now !== undefined && oldLines.has(lineKey(now.subject.lockable)) && (versions.length === 1 || !now.arrival)
      );
    }
    if (kind === 'haxe') return name === compiler;
    const isReplaced = own.some((entry) => entry.kind === 'neko' && entry.source === source);
    return kind === 'neko' && isSameCompiler && !isReplaced && own.some((entry) => entry.kind === 'neko');
  };
  return [...old.filter(stillHolds), ...fresh];
}

function editTo(scope: Scope, before: string | null, entries: readonly LockEntry[]): FileEdit {
  const text = formatLock(entries, lineEndOf(textOf(before ?? '')));
  return { file: fileToChange(scope.folder, lockName), before, after: Buffer.from(text).toString('base64') };
}

/** Writes the lock, or brings it up to date. A hash that it has never changes. With any failure, nothing is written. */
export async function lockProject(
  context: Context,
  unsettled: Scope,
  job: Job,
  { trustCache = false } = {},
): Promise<LockOutcome> {
  const { layout, host } = context;
  const file = fileToChange(unsettled.folder, lockName);
  const text = readText(file);
  const before = contentsOf(file);
  const old = text?.trim() ? parseLock(text, file, { takesBothSides: true }) : [];
  const pins = pinStatuses(unsettled);
  const outcome = { file, libraries: 0, isChanged: false, leftOut: leftOutOf(pins) };
  if (unreadablePins(pins).length > 0) return { ...outcome, failures: unreadablePins(pins) };
  rememberProject(layout, unsettled.folder);
  const scope = await settleAlias(context, unsettled, job.signal);
  const trust = ({ code, message }: HaftError) => {
    logFailure(job.log, { code, message: `${message} The cached copy is locked as it is.` }, 'warning');
    return true;
  };
  const options = { project: scope.folder, entries: old, trust: trustCache ? trust : undefined };
  const { vouched, failures } = await surveyContents(context, subjectsOfProject(context, scope, pins), job, options);
  if (failures.length > 0) return { ...outcome, failures };
  const entries = withCarriedOver(vouched, old);
  const edit = editTo(scope, before, entries);
  const isChanged = edit.after !== before;
  if (isChanged) await transact(layout.journals, [edit], host.platform, async () => undefined);
  const libraries = entries.filter(({ kind, owner }) => kind === 'library' && owner === undefined).length;
  return { ...outcome, libraries, isChanged, failures };
}

function pinAfter(scope: Scope, name: string, { file, after }: FileEdit): PinStatus[] {
  try {
    return after === null ? [] : [pinStatus(scope, { name, file, pin: parsePin(name, textOf(after), file) })];
  } catch {
    // An undo may bring back a broken pin.
    return [];
  }
}

function toolchainAfter(context: Context, scope: Scope, edits: readonly FileEdit[]): Subject[] | undefined {
  const edit = edits.find(({ file }) => file === join(scope.folder, haxercName));
  try {
    const version = edit?.after ? parseHaxerc(textOf(edit.after), edit.file).version : 'stable';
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
  if (failures[0]) throw HaftError.from(failures[0]);
  const names = new Set(changed.map(({ name }) => nameKey(name)));
  const isTouched = ({ kind, name, owner }: LockEntry) =>
    owner !== undefined || kind === 'library' ? names.has(nameKey(owner ?? name)) : tools !== undefined;
  const carried = [old, known].flatMap((past) => withCarriedOver(vouched, past.filter(isTouched)));
  const edit = editTo(scope, before, [...old.filter((entry) => !isTouched(entry)), ...carried]);
  return edit.after === before ? [] : [edit];
}
