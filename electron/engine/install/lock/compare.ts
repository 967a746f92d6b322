import type { Disagreement } from '../../../../shared/contract/lock';
import type { Failure } from '../../../../shared/errors';
import { type Lockable, type LockEntry, lineKey, lockName, titleOf } from '../../../../shared/lock';
import { describeDisagreements } from '../../../../shared/lock-words';
import { nameKey } from '../../../../shared/pins/pin';
import { type PinStatus, pinStatuses } from '../../graph/pins/pin-status';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { isReadable, type Subject, subjectsOfProject } from './subjects';

/** Equal for two versions of one thing. */
const thingOf = ({ kind, name }: Lockable) => (kind === 'library' ? `library ${nameKey(name)}` : kind);

/** Where the lock and the pins disagree. Of a pin that cannot be read, nothing can be said. */
export function compareWithLock(
  all: readonly LockEntry[],
  subjects: readonly Subject[],
  pins: readonly PinStatus[],
): Disagreement[] {
  const wanted = subjects.map(({ lockable }) => lockable);
  const entries = all.filter(({ owner }) => owner === undefined);
  const locked = new Set(entries.map(lineKey));
  const byThing = new Map(entries.map((entry) => [thingOf(entry), entry]));
  // Another system may need another version of Neko for the same compiler.
  const compiler = wanted.find(({ kind }) => kind === 'haxe');
  const isCompilerLocked = entries.some(({ kind, name }) => kind === 'haxe' && name === compiler?.name);
  const found: Disagreement[] = [];
  for (const lockable of wanted.filter((other) => !locked.has(lineKey(other)))) {
    const { kind, name, source } = lockable;
    const title = titleOf(lockable);
    const other = byThing.get(thingOf(lockable));
    const isUnseen = kind !== 'library' && (compiler ? isCompilerLocked : other !== undefined);
    if (isUnseen)
      found.push({ kind, name, cause: 'system', message: `${lockName} has no ${title} for ${source} yet.` });
    else if (!other) found.push({ kind, name, cause: 'added', message: `${title} is not in ${lockName}.` });
    else {
      const [now, then] = kind === 'library' ? [`${name} to ${source}`, other.source] : [title, other.name];
      found.push({ kind, name, cause: 'changed', message: `The project pins ${now}, but ${lockName} has ${then}.` });
    }
  }
  const unreadable = new Set(pins.filter((status) => !isReadable(status)).map(({ name }) => nameKey(name)));
  const things = new Set(wanted.map(thingOf));
  for (const [thing, entry] of byThing) {
    if (things.has(thing) || entry.kind === 'neko' || unreadable.has(nameKey(entry.name))) continue;
    const message = `${lockName} has ${titleOf(entry)}, which the project no longer downloads.`;
    found.push({ kind: entry.kind, name: entry.name, cause: 'removed', message });
  }
  return found;
}

export function disagreementsOf(context: Context, scope: Scope, entries: readonly LockEntry[]): Disagreement[] {
  const pins = pinStatuses(scope);
  return compareWithLock(entries, subjectsOfProject(context, scope, pins), pins);
}

/** A system that the lock has not seen is no disagreement over the pins, so `--locked` lets it pass. */
const isOverPins = ({ cause }: Disagreement) => cause !== 'system';

const mostTold = 5;

export function warningOf(disagreements: readonly Disagreement[]): Required<Failure> | undefined {
  if (disagreements.length === 0) return undefined;
  const hint = disagreements.some(isOverPins)
    ? 'If that is meant, as when a teammate has used lix, run `haft lock` and commit the file.'
    : 'Run `haft lock` to add this system, and commit the file.';
  return { code: 'lock-stale', message: describeDisagreements(disagreements, mostTold), hint };
}

export function logDisagreements({ log }: Job, disagreements: readonly Disagreement[]): void {
  const warning = warningOf(disagreements);
  if (warning) log('warning', [`warning: ${warning.message}`, warning.hint]);
}

/** Why `--locked` must fail. Without a lock there are no `disagreements`. */
export function refusalsOf({ folder }: Scope, disagreements: readonly Disagreement[] | undefined): Failure[] {
  if (disagreements) return [warningOf(disagreements.filter(isOverPins)) ?? []].flat();
  return [{ code: 'no-lock', message: `${folder} has no ${lockName}.`, hint: 'Run `haft lock`, and commit the file.' }];
}
