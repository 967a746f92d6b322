import { existsSync } from 'node:fs';
import { cp, mkdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { errorCode, type Failure, failuresOf, HaftError, throwAll, toFailure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import type { Artifact, LockableArtifact } from '../../cache/artifact';
import { copyOf, describeArtifact } from '../../cache/artifact';
import { ensure } from '../../cache/ensure';
import { cacheMismatch, verifyCopy } from '../../cache/verify';
import { expectationIn, readLock, requireContents } from '../../project/lock-file';
import type { Scope } from '../../project/scope';
import { stateOf } from '../../project/state';
import type { Context } from '../../storage/context';
import { wrapperChain } from '../../system/archive/unpack';
import type { Staged } from '../../system/contents/record';
import { offlineVariable } from '../../system/environment';
import { renamePatiently } from '../../system/files';
import type { Host } from '../../system/host';
import { executableName } from '../../system/host';
import type { Job } from '../../system/job';
import { isReallyInside } from '../../system/paths';
import { withScratch } from '../../system/staging';
import type { Progress } from '../../system/tasks';
import { artifactsOf, artifactsOfScript } from '../artifacts';
import { type DownloadReport, downloadAll } from '../download-all';
import { disagreementsOf, refusalsOf } from '../lock/compare';
import { badBundle } from './manifest';
import { type OpenBundle, openBundle } from './open';

interface Restoration {
  artifact: Artifact;
  staged: Staged;
}

function notInBundle(bundle: OpenBundle, file: string, { title, lockable }: LockableArtifact): HaftError {
  const { kind, name, source } = lockable;
  const others = bundle.items.filter((item) => item.kind === kind && (kind !== 'library' || item.name === name));
  const has = others.map((item) => (kind === 'library' ? item.source : `${item.name} for ${item.source}`));
  const absence = `${file} does not hold ${title} ${kind === 'library' ? 'from' : 'for'} ${source}`;
  const hint = `Nothing was installed. Make a new bundle ${kind === 'library' ? 'with these pins' : 'on a system like this one'}, or run \`haft download\` with the network.`;
  return new HaftError('not-in-bundle', `${absence}${has.length > 0 ? `, only ${listWords(has)}` : ''}.`, hint);
}

/** A hash does not heed the folders around all the files, but the pin does. */
function isWrapped(root: string, { classPaths, lockable }: LockableArtifact, host: Host): boolean {
  const landmarks = classPaths ?? [executableName(host, lockable.kind)];
  const fits = (folder: string) => landmarks.every((path) => existsSync(join(folder, path)));
  return !fits(root) && wrapperChain(root).some(fits);
}

/** Checks all before anything is installed. The pins say where each item goes: a bundle has no word in that. */
async function planRestore(context: Context, scope: Scope, bundle: OpenBundle, file: string, signal: AbortSignal) {
  const entries = readLock(scope.folder) ?? [];
  const restorations: Restoration[] = [];
  const failures: Failure[] = [];
  const seen = new Set<string>();
  const artifacts = artifactsOf(context, scope);
  for (const artifact of artifacts) {
    const { lockable, folder } = artifact;
    if (!folder || seen.has(folder)) continue;
    seen.add(folder);
    const staged = bundle.find(lockable);
    const expected = expectationIn(scope.folder, entries, lockable);
    const copy = copyOf(context.layout, artifact);
    try {
      if (staged) requireContents(`${describeArtifact(artifact)} in ${file}`, staged.integrity.contents, expected);
      const isDamaged = (root: string) =>
        verifyCopy(context, artifact, root, { expected, signal, known: staged?.integrity }).then(
          () => false,
          (error) => (staged && errorCode(error) === cacheMismatch ? true : Promise.reject(error)),
        );
      if (copy && !((staged || expected) && (await isDamaged(copy.root))))
        artifacts.push(...artifactsOfScript(context, artifact, copy.root));
      else if (staged) {
        if (isWrapped(staged.root, artifact, context.host))
          throw badBundle(file, `is damaged: ${artifact.title} lies in the wrong folder`);
        restorations.push({ artifact, staged });
        artifacts.push(...artifactsOfScript(context, artifact, staged.root));
      } else if (lockable.owner === undefined) throw notInBundle(bundle, file, artifact);
    } catch (error) {
      signal.throwIfAborted();
      const failure = toFailure(error);
      const hint = 'Nothing was installed. Use a bundle that was made under this lock.';
      failures.push(failure.code === 'lock-mismatch' ? { ...failure, hint } : failure);
    }
  }
  throwAll(failures);
  return restorations;
}

async function install(context: Context, restorations: readonly Restoration[], signal: AbortSignal): Promise<void> {
  for (const [index, { artifact, staged }] of restorations.entries()) {
    const supply = async (scratch: string) => {
      const root = join(scratch, 'restored');
      const copy = () => cp(staged.root, root, { recursive: true, verbatimSymlinks: true });
      // Two pins may want the same item in two places, and the compilers may be on another volume.
      if (restorations.slice(index + 1).some((later) => later.staged === staged)) await copy();
      else
        await renamePatiently(staged.root, root, context.host.platform).catch((error) =>
          errorCode(error) === 'EXDEV' ? copy() : Promise.reject(error),
        );
      // A bundle holds no empty folders.
      for (const path of artifact.hasScripts
        ? []
        : (artifact.classPaths ?? []).map((classPath) => join(root, classPath)))
        if (isReallyInside(root, path)) await mkdir(path, { recursive: true }).catch(() => undefined);
      return { ...staged, root };
    };
    await ensure(context, artifact, { signal, supply, replaces: true });
  }
}

/** Like `downloadAll`, but from a bundle, and with no request. Nothing is installed unless all of it passes. */
export async function restoreBundle(
  online: Context,
  unsettled: Scope,
  file: string,
  job: Job,
  { locked = false } = {},
): Promise<DownloadReport> {
  const env = { ...online.host.env, [offlineVariable]: file };
  const context = { ...online, host: { ...online.host, env }, http: online.http.under(env) };
  let scope: Scope = { ...unsettled, env };
  const downloaded: string[] = [];
  const restore = async (scratch: string, progress: Progress) => {
    const bundle = await openBundle(context.host, file, scratch, progress);
    // Only haxe.org could say what an alias stands for today.
    if (haxeVersionKind(scope.version) === 'alias' && bundle.haxe) scope = { ...scope, version: bundle.haxe };
    if (locked) throwAll(refusalsOf(scope, disagreementsOf(context, scope, stateOf(scope))));
    const restorations = await planRestore(context, scope, bundle, file, progress.signal);
    progress.step('Installing');
    await install(context, restorations, progress.signal);
    downloaded.push(...restorations.map(({ artifact }) => artifact.title));
    for (const { name, reason } of bundle.leftOut) job.log('warning', `The bundle leaves out ${name}: ${reason}.`);
  };
  const retry = () => restoreBundle(online, unsettled, file, { ...job, signal: online.tasks.untilClosed }, { locked });
  const task = { id: `restore ${scope.folder}`, title: basename(file), detail: 'a bundle', outcome: 'Restored', retry };
  try {
    await context.tasks.run({ ...task, signal: job.signal }, (progress) =>
      withScratch(context.layout.cacheRecords, (scratch) => restore(scratch, progress)),
    );
  } catch (error) {
    return { scope, downloaded, failures: failuresOf(error).map((failure) => ({ ...failure, part: 'bundle' })) };
  }
  // All that is left is the scripts, and the word on the lock.
  const report = await downloadAll(context, scope, job);
  return { ...report, downloaded: [...new Set([...downloaded, ...report.downloaded])] };
}
