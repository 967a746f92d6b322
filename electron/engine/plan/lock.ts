import { type HaftError, orElse, throwAll } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Lockable, LockEntry } from '../../../shared/lock';
import { formatLock, lineKey, lockName, parseLock } from '../../../shared/lock';
import { withoutPatchLine } from '../../../shared/pins/patch';
import type { Pin } from '../../../shared/pins/pin';
import { isLinked, nameKey } from '../../../shared/pins/pin';
import type { LockableArtifact } from '../cache/artifact';
import type { VerifyOptions } from '../cache/verify';
import { artifactsOf } from '../install/artifacts';
import type { Ensured } from '../install/ensure-all';
import { ensureAll } from '../install/ensure-all';
import { unreadablePins } from '../install/lock/left-out';
import { withExactVersion } from '../install/toolchain';
import { haxercName } from '../project/haxerc';
import { lockFile } from '../project/lock-file';
import { type ProjectState, pinNameOf } from '../project/state';
import { lineEndOf } from '../system/text';
import type { Draft } from './draft';

const ownerOf = ({ owner, name }: Lockable) => nameKey(owner ?? name);
const isOfLibrary = ({ kind, owner }: Lockable) => kind === 'library' || owner !== undefined;

/** The old entries that still hold but cannot be made here: those of other systems, and of absent libraries' scripts. */
function carriedOver(found: readonly Ensured[], old: readonly LockEntry[]): LockEntry[] {
  const oldLines = new Set(old.map(lineKey));
  const own = found.filter(({ artifact }) => artifact.lockable.owner === undefined);
  const tools = own.map(({ artifact }) => artifact.lockable).filter(({ kind }) => kind !== 'library');
  const compiler = tools.find(({ kind }) => kind === 'haxe')?.name;
  const compilers = old.filter(({ kind, owner }) => kind === 'haxe' && owner === undefined);
  const isSameCompiler = compilers.some(({ name }) => name === compiler) || compilers.length === 0;
  return old.filter(({ kind, name, source, owner }) => {
    if (owner !== undefined) {
      // After a merge, both sides' lines may be there, and only the library's files can tell whose they are.
      const versions = old.filter((entry) => !entry.owner && nameKey(entry.name) === nameKey(owner));
      const now = own.find(({ artifact }) => nameKey(artifact.lockable.name) === nameKey(owner));
      return now && oldLines.has(lineKey(now.artifact.lockable)) && (versions.length === 1 || !now.integrity);
    }
    if (kind === 'haxe') return name === compiler;
    const nekos = tools.filter((tool) => tool.kind === 'neko');
    return kind === 'neko' && isSameCompiler && nekos.length > 0 && nekos.every((neko) => neko.source !== source);
  });
}

interface Relock {
  old: readonly LockEntry[];
  artifacts: LockableArtifact[];
  /** Whether an old entry is up to `artifacts`. The others stay. */
  isTouched(entry: LockEntry): boolean;
  trust?: VerifyOptions['trust'];
}

/** Gives the draft a lock with the hashes of these artifacts. A hash that the lock has, or had, never changes. */
async function relock(draft: Draft, { old, artifacts, isTouched, trust }: Relock, note: string): Promise<void> {
  const { context, scope, job, pastLock } = draft;
  const fetches = (_: unknown, isLocked: boolean) => !isLocked;
  const policy = { entries: [...old, ...pastLock], fetches, verifies: 'all', trust } as const;
  const { ensured, failures } = await ensureAll(context, scope, artifacts, policy, job);
  throwAll(failures);
  // A link is meant to be undone, and the same address must then still have the same hash.
  const isLinkedNow = (entry: LockEntry) =>
    isOfLibrary(entry) && [draft.pin(ownerOf(entry)) ?? []].flat().some(isLinked);
  const entries = [
    ...old.filter((entry) => !isTouched(entry) || isLinkedNow(entry)),
    ...[old, pastLock].flatMap((past) => carriedOver(ensured, past.filter(isTouched))),
    ...ensured.flatMap(({ artifact, contents }) => (contents ? { ...artifact.lockable, contents } : [])),
  ];
  draft.setFile(lockName, Buffer.from(formatLock(entries, lineEndOf(draft.from.text(lockName) ?? ''))), note);
}

/** Adds the edit that keeps a lock in step with the draft, if there is a lock. The lines of other pins stay. */
export async function keepLockInStep(draft: Draft): Promise<void> {
  const { context, scope, state } = draft;
  const changed = draft.changedPaths();
  // A patch is no part of a download.
  const textIn = ({ pins }: ProjectState, name: string) =>
    orElse(() => withoutPatchLine(pins.get(name) as Pin), undefined);
  const isMoved = (name: string) =>
    textIn(state, name) === undefined || textIn(state, name) !== textIn(draft.from, name);
  const names = new Set(
    changed
      .flatMap((path) => pinNameOf(path) ?? [])
      .filter(isMoved)
      .map(nameKey),
  );
  // An undo may bring back a broken file.
  const version = changed.includes(haxercName) ? orElse(() => state.haxerc?.version, undefined) : undefined;
  const hasTools = version !== undefined && haxeVersionKind(version) !== 'alias';
  const old = (names.size > 0 || hasTools) && !state.edits.has(lockName) ? state.lock : undefined;
  if (!old) return;
  const isTouched = (lockable: Lockable) => (isOfLibrary(lockable) ? names.has(ownerOf(lockable)) : hasTools);
  const artifacts = artifactsOf(context, { ...scope, version: version ?? scope.version }, state);
  await relock(
    draft,
    { old, artifacts: artifacts.filter(({ lockable }) => isTouched(lockable)), isTouched },
    'is kept in step',
  );
}

/** Plans the lock, or brings it up to date. A merge conflict in it is settled. */
export async function planLock(draft: Draft, trustsCache = false): Promise<void> {
  const { context, job, from } = draft;
  const text = from.text(lockName);
  const old = text?.trim() ? parseLock(text, lockFile(from.folder), { takesBothSides: true }) : [];
  throwAll(unreadablePins(draft.scope, from));
  const scope = await withExactVersion(context, draft.scope, job.signal);
  if (scope.version !== draft.scope.version) draft.setHaxe(scope.version);
  const trust = ({ message }: HaftError) => {
    job.log('warning', `${message} The cached copy is locked as it is.`);
    return true;
  };
  const artifacts = artifactsOf(context, scope, from);
  await relock(draft, { old, artifacts, isTouched: () => true, trust: trustsCache ? trust : undefined }, 'is written');
}

/** What a lock of the past said. If it cannot be read, that is found out anew. */
export const entriesIn = (lock: string | undefined): LockEntry[] => orElse(() => parseLock(lock ?? '', lockName), []);
