import pLimit from 'p-limit';
import type { Outdated } from '../../../../shared/contract/libraries';
import { toFailure } from '../../../../shared/errors';
import { compareUrlOf, type ReleaseNote } from '../../../../shared/pins/changes';
import { originOf } from '../../../../shared/pins/origin';
import { downloadOf, isLinked, type Pin } from '../../../../shared/pins/pin';
import { parseSource, type Source } from '../../../../shared/pins/source';
import { compareVersions, isPreview } from '../../../../shared/versions';
import { holdAgainst } from '../../graph/holds';
import { driverOf } from '../../sources';
import { withoutCredentials } from '../../sources/credentials';
import { registryEntry, registryOf } from '../../sources/registry';
import type { Context } from '../../storage/context';
import type { Draft } from '../draft';
import { branchTip } from './branch-tip';

const parallelChecks = 12;

export const checkLimit = () => pLimit(parallelChecks);

/** A pin's source, if it has other versions. An old-style GitHub archive address counts as its repository. */
export function movableSource(pin: Pin): Exclude<Source, { kind: 'url' }> | undefined {
  const source = isLinked(pin) ? undefined : downloadOf(pin)?.source;
  if (source?.kind !== 'url') return source;
  const { page, commit } = originOf(source);
  const repository = page ? parseSource(`${page}#${commit}`) : undefined;
  return repository?.kind === 'github' ? repository : undefined;
}

export const notesBetween = (versions: ReleaseNote[], after: string, upTo: string): ReleaseNote[] =>
  versions.filter(({ version }) => compareVersions(version, after) > 0 && compareVersions(version, upTo) <= 0);

export interface Move extends Omit<Outdated, 'name' | 'problem' | 'hold'> {
  source?: Source;
  /** Why a commit stays though the default branch is elsewhere, to follow "its commit". */
  staysBecause?: string;
}

/** Where a library would move: to `wanted`, or else to its newest release or its branch's tip. A preview leads only from a preview. */
export async function findMove(
  context: Context,
  pin: Pin,
  source: Exclude<Source, { kind: 'url' }>,
  wanted: string | undefined,
  signal?: AbortSignal,
): Promise<Move> {
  if (source.kind === 'haxelib') {
    const current = source.version ?? pin.version ?? '';
    const { versions } = await registryEntry(context, registryOf(context, source), source.name, signal);
    const newer = versions.find(
      ({ version }) => compareVersions(version, current) > 0 && (isPreview(current) || !isPreview(version)),
    );
    const newest = wanted ?? newer?.version;
    return newest
      ? {
          current,
          newest,
          source: { ...source, version: newest },
          releaseNotes: notesBetween(versions, current, newest),
        }
      : { current, releaseNotes: [] };
  }
  const repository = withoutCredentials(context, source);
  const from = originOf(source);
  const commit = from.commit?.toLowerCase() ?? '';
  const current = commit.slice(0, 7);
  const isCommit = /^[0-9a-f]{7,40}$/.test(commit);
  // A pin that was written by hand may name its branch.
  const ref = wanted ?? (isCommit ? undefined : source.ref);
  const head = originOf(await driverOf(source).pin(context, { ...repository, ref }, signal)).commit ?? '';
  if (isCommit && head.startsWith(commit)) return { current, releaseNotes: [] };
  const { tip, doubt } =
    isCommit && wanted === undefined
      ? await branchTip(context, repository, { commit, head }, signal)
      : { tip: head, doubt: undefined };
  if (!tip || (isCommit && tip.startsWith(commit)))
    return { current, releaseNotes: [], staysBecause: doubt ?? 'is ahead of the default branch, or beside it' };
  const moved = { ...repository, ref: tip };
  const compareUrl = compareUrlOf(from, originOf(moved));
  return { current, newest: tip.slice(0, 7), source: moved, releaseNotes: [], compareUrl };
}

/** `findMove` to the newest that a library's holds allow. `beyond` is the move that one of them rules out. */
export async function findAllowedMove(draft: Draft, pin: Pin, source: Exclude<Source, { kind: 'url' }>) {
  const { context, catalog, job } = draft;
  const move = await findMove(context, pin, source, undefined, job.signal);
  const holds = move.source ? draft.holdsOf(pin.name) : [];
  if (!move.source || holds.length === 0) return { move };
  // Only its files tell which version a commit has.
  const version =
    move.source.kind === 'haxelib'
      ? move.newest
      : catalog.read(await catalog.fetch(move.source), pin.name).manifest.version;
  const hold = version && holdAgainst(holds, version);
  if (!hold) return { move };
  const { current } = move;
  const allowed = move.releaseNotes.find(
    (release) => !holdAgainst(holds, release.version) && (isPreview(current) || !isPreview(release.version)),
  )?.version;
  const within: Move =
    allowed && source.kind === 'haxelib'
      ? {
          current,
          newest: allowed,
          source: { ...source, version: allowed },
          releaseNotes: notesBetween(move.releaseNotes, current, allowed),
        }
      : { current, releaseNotes: [] };
  return { move: within, beyond: { move, hold } };
}

/** Checks every library that has versions. One that cannot be checked says why, and does not stop the rest. */
export async function checkOutdated(draft: Draft): Promise<Outdated[]> {
  const limit = checkLimit();
  const check = async (pin: Pin, source: Exclude<Source, { kind: 'url' }>): Promise<Outdated> => {
    const { move, beyond } = await findAllowedMove(draft, pin, source);
    const { source: _, staysBecause: __, ...newest } = beyond?.move ?? move;
    const hold = beyond && { range: beyond.hold.range, by: beyond.hold.by, allowed: move.newest };
    return { name: pin.name, ...newest, hold };
  };
  const checks = draft.from.pins.all().flatMap(({ name, pin }) => {
    const source = pin && movableSource(pin);
    if (!source) return [];
    return limit(check, pin, source).catch(
      (error): Outdated => ({ name, current: pin.version ?? '', releaseNotes: [], problem: toFailure(error) }),
    );
  });
  const results = await Promise.all(checks);
  draft.job.signal.throwIfAborted();
  return results;
}
