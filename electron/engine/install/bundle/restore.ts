import { existsSync } from 'node:fs';
import { cp } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { errorCode, type Failure, HaftError, throwFirst, toFailure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { expectationIn, readLock, requireContents } from '../../project/lock-file';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { wrapperChain } from '../../system/archive/unpack';
import type { Staged } from '../../system/contents/record';
import { renamePatiently } from '../../system/files';
import { offlineVariable } from '../../system/host';
import { type Job, logFailure } from '../../system/job';
import { withScratch } from '../../system/staging';
import type { Progress } from '../../system/tasks';
import { type DownloadReport, downloadAll } from '../download-all';
import { disagreementsOf, refusalsOf } from '../lock/compare';
import { type Place, type Subject, subjectsOfProject, subjectsOfScript } from '../lock/subjects';
import { cachedPlace, cacheMismatch, checkCopy, describe } from '../lock/vouch';
import { badBundle } from './manifest';
import { type OpenBundle, openBundle } from './open';

interface Restoration {
  subject: Subject;
  place: Place;
  staged: Staged;
}

function notInBundle(bundle: OpenBundle, file: string, { title, lockable }: Subject): HaftError {
  const { kind, name, source } = lockable;
  const others = bundle.items.filter((item) => item.kind === kind && (kind !== 'library' || item.name === name));
  const has = others.map((item) => (kind === 'library' ? item.source : `${item.name} for ${item.source}`));
  const lacks = `${file} does not hold ${title} ${kind === 'library' ? 'from' : 'for'} ${source}`;
  const hint = `Nothing was installed. Make a new bundle ${kind === 'library' ? 'with these pins' : 'on a system like this one'}, or run \`haft download\` with the network.`;
  return new HaftError('not-in-bundle', `${lacks}${has.length > 0 ? `, only ${listWords(has)}` : ''}.`, hint);
}

/** A hash does not heed the folders around all the files, but the pin does. */
function isWrapped(root: string, { landmarks }: Subject): boolean {
  const fits = (folder: string) => landmarks.every((path) => existsSync(join(folder, path)));
  return !fits(root) && wrapperChain(root).some(fits);
}

/** Checks all before anything is installed. The pins say where each item goes: a bundle has no word in that. */
async function planRestore(context: Context, scope: Scope, bundle: OpenBundle, file: string, signal: AbortSignal) {
  const entries = readLock(scope.folder) ?? [];
  const restorations = new Map<string, Restoration | undefined>();
  const failures: Failure[] = [];
  const subjects = subjectsOfProject(context, scope);
  for (const subject of subjects) {
    const { lockable, place } = subject;
    if (!place || restorations.has(place.folder)) continue;
    restorations.set(place.folder, undefined);
    const staged = bundle.find(lockable);
    const expected = expectationIn(scope.folder, entries, lockable);
    try {
      if (staged) requireContents(`${describe(subject)} in ${file}`, staged.arrival.contents, expected);
      // A copy that differs from the lock is mended from the bundle.
      const isDamaged = () =>
        checkCopy(context, subject, place, { expected, signal, known: staged?.arrival }).then(
          () => false,
          (error) => (staged && errorCode(error) === cacheMismatch ? true : Promise.reject(error)),
        );
      if (cachedPlace(subject) && !(expected && (await isDamaged()))) {
        subjects.push(...subjectsOfScript(context, subject, place.folder));
      } else if (staged) {
        if (isWrapped(staged.root, subject))
          throw badBundle(file, `is damaged: ${subject.title} lies in the wrong folder`);
        restorations.set(place.folder, { subject, place, staged });
        subjects.push(...subjectsOfScript(context, subject, staged.root));
      } else if (lockable.owner === undefined) throw notInBundle(bundle, file, subject);
    } catch (error) {
      signal.throwIfAborted();
      const failure = toFailure(error);
      const hint = 'Nothing was installed. Use a bundle that was made under this lock.';
      failures.push(failure.code === 'lock-mismatch' ? { ...failure, hint } : failure);
    }
  }
  return { restorations: [...restorations.values()].flatMap((one) => one ?? []), failures };
}

async function install({ host }: Context, restorations: readonly Restoration[], progress: Progress): Promise<void> {
  for (const [index, { place, staged }] of restorations.entries()) {
    const supply = async (scratch: string) => {
      const root = join(scratch, 'restored');
      const copy = () => cp(staged.root, root, { recursive: true, verbatimSymlinks: true });
      // Two pins may want the same item in two places, and the compilers may be on another volume.
      if (restorations.slice(index + 1).some((later) => later.staged === staged)) await copy();
      else
        await renamePatiently(staged.root, root, host.platform).catch((error) =>
          errorCode(error) === 'EXDEV' ? copy() : Promise.reject(error),
        );
      return { ...staged, root };
    };
    await place.install(progress, supply, place.isCached());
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
  const refused = (failures: Failure[]): DownloadReport => ({
    scope,
    downloaded: [],
    failures: failures.map((failure) => ({ ...failure, part: 'bundle' })),
  });
  const entries = readLock(scope.folder);
  const stale = locked ? refusalsOf(scope, entries && disagreementsOf(context, scope, entries)) : [];
  if (stale.length > 0) return refused(stale);

  let failures: Failure[] = [];
  const restored: string[] = [];
  const task = {
    id: `restore ${scope.folder}`,
    title: basename(file),
    detail: 'a bundle',
    outcome: 'Restored',
  };
  const retry = () => restoreBundle(online, unsettled, file, { ...job, signal: online.tasks.untilClosed }, { locked });
  const restore = async (scratch: string, progress: Progress) => {
    const bundle = await openBundle(context.host, file, scratch, progress);
    // Only haxe.org could say what an alias stands for today.
    if (haxeVersionKind(scope.version) === 'alias' && bundle.haxe) scope = { ...scope, version: bundle.haxe };
    const plan = await planRestore(context, scope, bundle, file, progress.signal);
    ({ failures } = plan);
    throwFirst(failures);
    progress.step('Installing');
    await install(context, plan.restorations, progress);
    restored.push(...plan.restorations.map(({ subject }) => subject.title));
    for (const { name, reason } of bundle.leftOut)
      logFailure(job.log, { code: 'left-out', message: `The bundle leaves out ${name}: ${reason}.` }, 'warning');
  };
  try {
    await context.tasks.run({ ...task, signal: job.signal, retry }, (progress) =>
      withScratch(context.layout.cacheRecords, (scratch) => restore(scratch, progress)),
    );
  } catch (error) {
    if (errorCode(error) === 'cancelled') throw error;
    return refused(failures.length > 0 ? failures : [toFailure(error)]);
  }
  // All that is left is the scripts, and the word on the lock.
  const report = await downloadAll(context, scope, job);
  return { ...report, downloaded: [...new Set([...restored, ...report.downloaded])] };
}
