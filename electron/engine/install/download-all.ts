import type { Hook } from '../../../shared/contract/tasks';
import { cancelled, type Failure, HaftError, toFailure } from '../../../shared/errors';
import type { Pin } from '../../../shared/pins/pin';
import { installLibrary, lockedSource } from '../cache/install-library';
import { installCompiler, installNeko, settleAlias } from '../cache/install-tool';
import { isCached } from '../cache/origin';
import { clearPendingHooks, markHooksPending } from '../cache/pending-hooks';
import { hasScripts, ownClassPaths, type PinStatus, pinStatus } from '../graph/pins/pin-status';
import { lockFile } from '../project/lock-file';
import type { Scope } from '../project/scope';
import { driverOf } from '../sources';
import type { Context } from '../storage/context';
import { type Job, logFailure } from '../system/job';
import { isFile, isFolder, isInside } from '../system/paths';
import { locateNeko, locateToolchain } from '../toolchain/locate';
import { lacksOf } from './lacks';
import { LockGuard } from './lock/guard';
import { likelyInto } from './lock/subjects';
import { awaitsHooks, finishHooks, hooksOfPin, logSkippedHooks, runHook, skippedHooksOf } from './scripts/hooks';
import { isInScript, isUnderWay, scriptKey } from './scripts/running-scripts';
import { unrunScriptsWarning } from './scripts/skipped';

export interface DownloadReport {
  /** The scope, with an alias replaced by the version that it stands for. */
  scope: Scope;
  /** What was fetched, by title. */
  downloaded: string[];
  failures: (Failure & { part: 'haxe' | 'neko' | 'library' | 'lock' | 'bundle' })[];
}

export interface DownloadOptions {
  /** Only these libraries, where a build needs no more. */
  libraries?: readonly string[];
  skipToolchain?: boolean;
  /** Fails unless the lock and the pins agree, and reads every file in the cache that the lock covers. */
  locked?: boolean;
  /** A question runs no script and leaves .haxerc alone. A build names a script that was skipped, and does not run it. */
  purpose?: 'question' | 'build';
}

type MissingPin = PinStatus & { pin: Pin };
type Attempt = (part: 'haxe' | 'neko' | 'library', work: () => Promise<unknown>) => Promise<boolean>;

const titleOf = ({ name, version }: Pin) => (version ? `${name} ${version}` : name);

async function downloadToolchain(
  context: Context,
  report: DownloadReport,
  { signal }: Job,
  attempt: Attempt,
  { purpose }: DownloadOptions,
): Promise<void> {
  const isSettled = await attempt('haxe', async () => {
    report.scope = await settleAlias(context, report.scope, signal, purpose !== 'question');
  });
  if (!isSettled) return;
  const { compiler, neko } = locateToolchain(context.host, report.scope);
  const fetchNeko = async (wanted: typeof neko) => {
    if (wanted.installed || !wanted.suffix) return;
    if (await attempt('neko', () => installNeko(context, wanted, signal)))
      report.downloaded.push(`Neko ${wanted.version}`);
  };
  const fetchCompiler = async () => {
    if (compiler.installed || !(await attempt('haxe', () => installCompiler(context, compiler, signal)))) return;
    report.downloaded.push(`Haxe ${compiler.version}`);
    // Only the compiler itself can confirm the architecture that was expected.
    const fitting = locateNeko(context.host, context.layout, compiler);
    if (fitting.folder !== neko.folder) await fetchNeko(fitting);
  };
  await Promise.all([fetchCompiler(), fetchNeko(neko)]);
}

async function downloadPin(
  context: Context,
  scope: Scope,
  status: MissingPin,
  signal: AbortSignal,
  retry: () => Promise<unknown>,
): Promise<void> {
  const { pin, root } = status;
  if (root && hasScripts(pin)) markHooksPending(context.layout, root);
  for (const step of pin.install) {
    if (step.kind !== 'download') continue;
    const into = likelyInto(context.layout, status, step);
    if (into !== undefined && isCached(context.layout, into, step.source)) continue;
    const source =
      step.into === undefined ? await driverOf(step.source).pin(context, step.source, signal) : step.source;
    await installLibrary(context, {
      source,
      into: step.into,
      expected: lockedSource(context.host.env, scope.folder, step.source),
      title: titleOf(pin),
      classPaths: ownClassPaths(status),
      signal,
      retry,
    });
  }
}

const isStillMissing = (scope: Scope, { name, file, pin }: MissingPin) =>
  pin.install.some(({ kind }) => kind === 'download') || pinStatus(scope, { name, file, pin }).state === 'missing';

function stillMissing({ file, classPaths, mismatch }: PinStatus): HaftError {
  // Another pin has just taken its folder.
  if (mismatch) return HaftError.from({ ...mismatch, hint: 'Give one of the two another `into` and -cp line.' });
  const message = `${file} still lacks the folder ${classPaths.find((path) => !isFolder(path)) ?? 'that it names'}.`;
  return new HaftError('bad-pin', message, 'Let its scripts run, or correct its @install and -cp lines.');
}

/**
 * Fetches whatever a project lacks, all at once. One failure does not stop the rest, and with nothing missing
 * no request is made. Scripts run last, one by one, since they may use the compiler and each other's libraries.
 */
export async function downloadAll(
  context: Context,
  scope: Scope,
  job: Job,
  options: DownloadOptions = {},
): Promise<DownloadReport> {
  const report: DownloadReport = { scope, downloaded: [], failures: [] };
  const attempt: Attempt = (part, work) =>
    work().then(
      () => true,
      (error) => !report.failures.push({ ...toFailure(error), part }),
    );
  const lacks = lacksOf(context.host, scope, options.libraries);
  // A plain download looks only at the top of each folder. Running a library's code calls for more.
  const runsCode = options.purpose === 'build' || lacks.pins.length + lacks.skipped.length > 0;
  const guard =
    lacks.lockCheck || options.locked || (runsCode && isFile(lockFile(scope.folder)))
      ? new LockGuard(context, scope, job, options)
      : undefined;
  const isRefusedBy = (failures: Failure[] = []) => {
    report.failures.push(...failures.map((failure) => ({ ...failure, part: 'lock' as const })));
    return failures.length > 0;
  };
  if (isRefusedBy(guard?.compareWithPins())) return report;
  // The pins of a library in the cache are not the user's to mend.
  const isLibrary = isInside(context.layout.cache, scope.folder);
  const examine = ({ problem, root }: PinStatus) => {
    // Published pins with a stale -cp line are common, and lix lets them be until a build uses one.
    if (problem && !options.libraries && root && isFolder(root))
      logFailure(job.log, isLibrary ? { ...problem, hint: undefined } : problem, 'warning');
    else if (problem) report.failures.push({ ...problem, part: 'library' });
    return !problem;
  };
  lacks.pins.forEach(examine);

  const fetched: { status: MissingPin; hooks: Hook[] }[] = [];
  const fetchPin = (status: MissingPin) =>
    attempt('library', async () => {
      const hooks = hooksOfPin(scope, status.pin, status.file);
      const keys = [...(status.root ? [status.root] : []), ...hooks.map(scriptKey)];
      if (keys.some((key) => isUnderWay(context.host.env, key))) return;
      const retry = () =>
        downloadAll(
          context,
          scope,
          { ...job, signal: context.tasks.untilClosed },
          { libraries: [status.name], skipToolchain: true },
        );
      await downloadPin(context, scope, status, job.signal, retry);
      fetched.push({ status, hooks });
    });
  const missing = lacks.pins.filter((status): status is MissingPin => status.state === 'missing');
  await Promise.all([
    lacks.toolchain && !options.skipToolchain && downloadToolchain(context, report, job, attempt, options),
    ...missing.map(fetchPin),
  ]);
  isRefusedBy(await guard?.checkCache());
  if (job.signal.aborted) throw cancelled();
  // One library's script may run another's code.
  const isTainted = report.failures.some(({ code, part }) => part === 'lock' || code === 'lock-mismatch');

  fetched.sort((a, b) => missing.indexOf(a.status) - missing.indexOf(b.status));
  const due = isTainted ? fetched.filter(({ hooks }) => hooks.length === 0) : fetched;
  // Only a download that the user asked for comes back to what was skipped. One in a script does not.
  const isResumed = !options.purpose && !isTainted && !isInScript(context.host.env);
  if (options.purpose === 'build' && lacks.skipped.length > 0)
    logFailure(job.log, unrunScriptsWarning(lacks.skipped), 'warning');
  const resumed = isResumed ? lacks.skipped.flatMap((status) => skippedHooksOf(scope, status)) : [];
  const allHooks = [...due, ...resumed].flatMap(({ hooks }) => hooks);
  const isQuestion = options.purpose === 'question';
  const mayRunHooks = allHooks.length > 0 && !isQuestion && (await context.allowHooks(allHooks, job.signal));
  if (!mayRunHooks) logSkippedHooks(job, allHooks);
  const perform = async (hooks: Hook[], root: string | undefined, isDue: boolean) => {
    if (!isDue || hooks.length === 0 || isQuestion) return;
    if (mayRunHooks) for (const hook of hooks) await runHook(context, report.scope, hook, job, [root]);
    if (root) finishHooks(context.layout, root, mayRunHooks);
  };
  for (const { status, hooks } of due) {
    await attempt('library', async () => {
      // An earlier script may have downloaded the project, and run these on its way.
      await perform(
        hooks,
        status.root,
        status.root ? awaitsHooks(context, status.root) : isStillMissing(scope, status),
      );
      const after = pinStatus(scope, { name: status.name, file: status.file, pin: status.pin });
      // A question leaves the scripts for the next download or build.
      if (after.state === 'missing' && !(isQuestion && hooks.length > 0)) throw stillMissing(after);
      if (examine(after)) report.downloaded.push(titleOf(status.pin));
    });
  }
  for (const { hooks, root } of resumed) {
    // An update may have brought a version without that script.
    if (hooks.length === 0) clearPendingHooks(context.layout, root);
    await attempt('library', () => perform(hooks, root, awaitsHooks(context, root)));
  }
  if (job.signal.aborted) throw cancelled();
  guard?.finish();
  return report;
}
