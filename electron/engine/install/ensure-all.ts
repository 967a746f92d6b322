import pLimit from 'p-limit';
import type { Failure } from '../../../shared/errors';
import { cancelled, errorCode, toFailure } from '../../../shared/errors';
import type { LockEntry } from '../../../shared/lock';
import { downloadKey, lineKey } from '../../../shared/lock';
import type { Copy, LockableArtifact } from '../cache/artifact';
import { copyOf, missingParts } from '../cache/artifact';
import { ensure } from '../cache/ensure';
import { hasIntegrity } from '../cache/integrity';
import { scriptsMark } from '../cache/marks';
import type { VerifyOptions } from '../cache/verify';
import { cacheMismatch, verifyCopy } from '../cache/verify';
import { expectationIn } from '../project/lock-file';
import type { ProjectFolder, Scope } from '../project/scope';
import { stateOf } from '../project/state';
import type { Context } from '../storage/context';
import type { Integrity } from '../system/contents/record';
import { stampOfTree } from '../system/contents/tree-stamp';
import type { Job } from '../system/job';
import { artifactsOfScript } from './artifacts';
import { Passes } from './lock/verified';
import { isUnderWay } from './scripts/under-way';

export interface EnsureAllPolicy extends Pick<VerifyOptions, 'trust' | 'staysLocal'> {
  /** What is locked. A download or a copy that says otherwise is refused. */
  entries: readonly LockEntry[];
  /** Whether to download one that is missing. Without it, none is. */
  fetches?(artifact: LockableArtifact, isLocked: boolean): boolean;
  /** Whether to download one though it is there. */
  replaces?(artifact: LockableArtifact): boolean;
  /** Downloads a library again where its script may have been what changed it. */
  mends?: boolean;
  retry?(artifact: LockableArtifact): Promise<unknown>;
  /** Which copies to read: the locked ones that have changed since they passed, all the locked ones, or all. */
  verifies: 'none' | 'changed' | 'locked' | 'all';
}

export interface Ensured {
  artifact: LockableArtifact;
  /** Absent if it is missing and was not fetched. */
  copy?: Copy;
  /** The lock's word, or else what its copy was found to hold. */
  contents?: string;
  /** Set if its copy was read. */
  integrity?: Integrity;
}

export type ArtifactFailure = Failure & { artifact: LockableArtifact };

/** Each check may need a download and a scratch folder. */
const checksAtOnce = 16;

/**
 * Downloads and verifies these artifacts, and those that their scripts download, all at once. One failure does not stop
 * the rest. No script runs.
 */
export async function ensureAll(
  context: Context,
  project: ProjectFolder,
  artifacts: readonly LockableArtifact[],
  policy: EnsureAllPolicy,
  { signal, log }: Job,
): Promise<{ ensured: Ensured[]; failures: ArtifactFailure[] }> {
  const { layout, host } = context;
  const { entries, fetches, verifies } = policy;
  const limit = pLimit(checksAtOnce);
  const passes = new Passes(project);

  const examine = async (artifact: LockableArtifact): Promise<Omit<Ensured, 'artifact'>> => {
    const expected = expectationIn(project.folder, entries, artifact.lockable);
    const options = { ...policy, signal, expected, mustBeWhole: verifies === 'all' };
    const retry = policy.retry && (async () => policy.retry?.(artifact));
    const download = (replaces?: boolean) => ensure(context, artifact, { ...options, replaces, retry });
    // The Haft above this one is running that library's script.
    if (artifact.folder && isUnderWay(host.env, artifact.folder) && (expected || verifies !== 'all'))
      return { contents: expected?.contents };
    let copy = copyOf(layout, artifact);
    // A copy without its submodules or LFS files must not give its hash to a lock.
    const isPartial = copy && verifies === 'all' && !expected && missingParts(artifact, copy).length > 0;
    if (isPartial || policy.replaces?.(artifact)) copy = await download(true);
    else if (!copy && fetches?.(artifact, Boolean(expected))) copy = await download();
    if (!copy || verifies === 'none' || !(expected || verifies === 'all'))
      return { copy, contents: expected?.contents };

    // Taken first, so that an edit during the check is seen by the next one.
    const stamp = stampOfTree(copy.root);
    if (verifies === 'changed' && passes.has(copy.root, expected?.contents, stamp))
      return { copy, contents: expected?.contents };
    const { root } = copy;
    passes.set(root);
    try {
      const integrity = copy.fresh ?? (await limit(() => verifyCopy(context, artifact, root, options)));
      passes.set(root, integrity.contents, stamp);
      return { copy, contents: integrity.contents, integrity };
    } catch (error) {
      // Nobody can tell an edit from the work of a script that lix ran, or that was killed. So that starts afresh.
      const mark = scriptsMark.read({ layout, folder: root });
      const isInDoubt = artifact.hasScripts && (mark ? !mark.isSkipped : !hasIntegrity({ layout, folder: root }));
      if (errorCode(error) !== cacheMismatch || !isInDoubt || !policy.mends) throw error;
      copy = await download(true);
      return { copy, contents: copy.fresh?.contents, integrity: copy.fresh };
    }
  };

  const ensured: Ensured[] = [];
  const failures = new Map<string, ArtifactFailure>();
  const examined = new Map<string, ReturnType<typeof examine>>();
  const visited = new Set<string>();
  const visit = async (artifact: LockableArtifact): Promise<void> => {
    const { lockable, folder } = artifact;
    const key = `${folder} ${downloadKey(lockable)}`;
    if (visited.has(`${key} ${lineKey(lockable)}`)) return;
    visited.add(`${key} ${lineKey(lockable)}`);
    try {
      const examining = examined.get(key) ?? examine(artifact);
      examined.set(key, examining);
      const { copy, ...rest } = await examining;
      ensured.push({ artifact, copy, ...rest });
      if (copy && verifies !== 'none') await Promise.all(artifactsOfScript(context, artifact, copy.root).map(visit));
    } catch (error) {
      const failure = toFailure(error);
      // The script may not need it, and the project cannot mend it.
      if (lockable.owner === undefined || failure.code.endsWith('-mismatch'))
        failures.set(key, { ...failure, artifact });
      else if (!signal.aborted)
        log('warning', `What the script of ${lockable.owner} may download is not all covered. ${failure.message}`);
    }
  };
  await Promise.all(artifacts.map(visit));
  if (signal.aborted) throw cancelled();
  passes.save();
  return { ensured, failures: [...failures.values()] };
}

/** Gives the copies in the cache that differ from the lock. It installs nothing, and says nothing of the pins. */
export async function verifyLocked(
  context: Context,
  scope: Scope,
  artifacts: readonly LockableArtifact[],
  job: Job,
  options: Partial<EnsureAllPolicy> = {},
): Promise<ArtifactFailure[]> {
  const entries = stateOf(scope).lock ?? [];
  return (await ensureAll(context, scope, artifacts, { entries, verifies: 'changed', ...options }, job)).failures;
}
