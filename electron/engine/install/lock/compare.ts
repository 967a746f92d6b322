import { sep } from 'node:path';
import type { Disagreement } from '../../../../shared/contract/lock';
import type { Failure } from '../../../../shared/errors';
import { type Lockable, lineKey, lockName, titleOf } from '../../../../shared/lock';
import { describeDisagreements } from '../../../../shared/lock-words';
import { isLinked, nameKey } from '../../../../shared/pins/pin';
import { pinStatuses } from '../../graph/pins/pin-status';
import type { Scope } from '../../project/scope';
import type { ProjectState } from '../../project/state';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { ancestors, isInside } from '../../system/paths';
import { artifactsOf, isReadable } from '../artifacts';

/** Equal for two versions of one thing. */
const thingOf = ({ kind, name }: Lockable) => (kind === 'library' ? `library ${nameKey(name)}` : kind);

/** Where the lock and the pins disagree. Without a lock it gives nothing. */
export function disagreementsOf(context: Context, scope: Scope, state: ProjectState): Disagreement[] | undefined {
  const all = state.lock;
  if (!all) return undefined;
  const pins = pinStatuses(scope, state.pins);
  const artifacts = artifactsOf(context, scope, state);
  const wanted = artifacts.map(({ lockable }) => lockable);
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
  const folders = new Set(artifacts.map(({ folder }) => folder));
  for (const { name, classPaths, root } of pins) {
    const isStray = (path: string) =>
      isInside(scope.layout.cache, path) && !ancestors(path).some((above) => folders.has(above));
    const stray =
      root && classPaths.find((path) => !path.startsWith(root + sep) && isStray(path) && !isInside(scope.folder, path));
    if (stray)
      found.push({
        kind: 'library',
        name,
        cause: 'added',
        message: `The pin of ${name} reads ${stray}, which ${lockName} does not cover.`,
      });
  }
  // Nothing can be said of a pin that cannot be read. A link keeps its library's line for the day that it is undone.
  const unknown = new Set(
    pins
      .filter((status) => !isReadable(status) || (status.pin && isLinked(status.pin)))
      .map(({ name }) => nameKey(name)),
  );
  const things = new Set(wanted.map(thingOf));
  for (const [thing, entry] of byThing) {
    if (things.has(thing) || entry.kind === 'neko' || unknown.has(nameKey(entry.name))) continue;
    const message = `${lockName} has ${titleOf(entry)}, which the project no longer downloads.`;
    found.push({ kind: entry.kind, name: entry.name, cause: 'removed', message });
  }
  return found;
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

export function logDisagreements({ log }: Job, disagreements: readonly Disagreement[] = []): void {
  const warning = warningOf(disagreements);
  if (warning) log('warning', [`warning: ${warning.message}`, warning.hint]);
}

/** Why `--locked` must fail. Without a lock there are no `disagreements`. */
export function refusalsOf({ folder }: Scope, disagreements: readonly Disagreement[] | undefined): Failure[] {
  if (disagreements) return [warningOf(disagreements.filter(isOverPins)) ?? []].flat();
  return [{ code: 'no-lock', message: `${folder} has no ${lockName}.`, hint: 'Run `haft lock`, and commit the file.' }];
}
