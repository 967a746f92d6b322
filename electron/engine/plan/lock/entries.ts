import { formatLock, type LockEntry, lineKey, lockName } from '../../../../shared/lock';
import { nameKey } from '../../../../shared/pins/pin';
import type { Vouched } from '../../install/lock/survey';
import type { Scope } from '../../project/scope';
import { fileToChange } from '../../system/paths';
import { lineEndOf } from '../../system/text';
import { type FileEdit, textOf } from '../../system/transaction';

/** The new entries, with those of the old that still hold but cannot be made here: other systems', and absent scripts'. */
export function withCarriedOver(vouched: readonly Vouched[], old: readonly LockEntry[]): LockEntry[] {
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

export function editTo(scope: Scope, before: string | null, entries: readonly LockEntry[]): FileEdit {
  const text = formatLock(entries, lineEndOf(textOf(before) ?? ''));
  return { file: fileToChange(scope.folder, lockName), before, after: Buffer.from(text).toString('base64') };
}
