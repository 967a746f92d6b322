import type { Disagreement } from '../../../shared/contract/lock';
import type { Failure } from '../../../shared/errors';
import { cancelled, toFailure } from '../../../shared/errors';
import { nameKey } from '../../../shared/pins/pin';
import type { LockableArtifact } from '../cache/artifact';
import { cacheMismatch } from '../cache/verify';
import type { PinStatus } from '../graph/pins/pin-status';
import { manifestOf, pinStatus } from '../graph/pins/pin-status';
import type { PinEntry } from '../project/pins';
import type { Scope } from '../project/scope';
import { trialFolderOf } from '../project/scope';
import { type ProjectState, stateOf } from '../project/state';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { logFailure } from '../system/job';
import { isFolder, isInside } from '../system/paths';
import { locateToolchain } from '../toolchain/locate';
import { artifactsOfPin, toolchainArtifacts } from './artifacts';
import type { EnsureAllPolicy } from './ensure-all';
import { ensureAll } from './ensure-all';
import { disagreementsOf, logDisagreements, refusalsOf } from './lock/compare';
import { rememberAllPassed } from './lock/verified';
import { missingIn } from './missing';
import type { DueScripts } from './scripts/due';
import { dueScripts, hooksOf, runScripts } from './scripts/due';
import { hasSkippedInstall, setSkippedInstall, unrunScriptsWarning } from './scripts/skipped';
import { isInScript, isUnderWay } from './scripts/under-way';
import { ensureCompiler, ensureNeko, withExactVersion } from './toolchain';

type Part = 'haxe' | 'neko' | 'library' | 'lock' | 'bundle';

export interface DownloadReport {
  /** The scope, with an alias replaced by the version that it stands for. */
  scope: Scope;
  /** What was fetched, by title. */
  downloaded: string[];
  failures: (Failure & { part: Part })[];
}

export interface DownloadOptions {
  /** Only these libraries, where a build needs no more. */
  libraries?: readonly string[];
  skipToolchain?: boolean;
  /** Fails unless the lock and the pins agree, and reads every file in the cache that the lock covers. */
  locked?: boolean;
  /** A question runs no script. A build names a script that was skipped, and does not run it. */
  purpose?: 'question' | 'build';
  /** Whether to download an artifact though it is there. */
  replaces?(artifact: LockableArtifact): boolean;
  /** Turns an alias into a version. By default that leaves .haxerc alone. */
  settle?(scope: Scope): Promise<Scope>;
}

function stillMissing({ file, classPaths, mismatch }: PinStatus): Failure {
  // Another pin has just taken its folder.
  if (mismatch) return { ...mismatch, hint: 'Give one of the two another `into` and -cp line.' };
  const message = `${file} still lacks the folder ${classPaths.find((path) => !isFolder(path)) ?? 'that it names'}.`;
  return { code: 'bad-pin', message, hint: 'Let its scripts run, or correct its @install and -cp lines.' };
}

/** One download of a project, which gathers its report as it goes. */
class Download {
  readonly report: DownloadReport;

  constructor(
    private readonly context: Context,
    scope: Scope,
    private readonly job: Job,
    private readonly options: DownloadOptions,
  ) {
    this.report = { scope, downloaded: [], failures: [] };
  }

  async run(): Promise<void> {
    const { context, job, options, report } = this;
    const { locked, purpose, libraries } = options;
    const settle = options.settle ?? ((scope) => withExactVersion(context, scope, job.signal));
    if (!options.skipToolchain) report.scope = (await this.attempt('haxe', settle(report.scope))) ?? report.scope;
    const { scope } = report;
    const missing = missingIn(context.host, scope, libraries);
    // A plain download looks only at the top of each folder. Running a library's code calls for more.
    const runsCode = purpose === 'build' || missing.pins.length + missing.skipped.length > 0;
    const verifies = locked ? 'locked' : missing.stamp && (runsCode || missing.isUnverified) ? 'changed' : 'none';
    const state = stateOf(scope);
    const entries = await this.attempt('lock', (async () => state.lock ?? [])());
    const isStale = verifies !== 'none' && entries && this.compareWithLock(state);
    if (!entries || report.failures.some(({ part }) => part === 'lock')) return;

    const pins = verifies === 'none' && !options.replaces ? missing.pins : missing.relevant;
    const fetched = await this.fetch(pins, missing.pins, { entries, verifies });
    for (const status of missing.pins) if (!fetched.replaced.has(status.name)) this.reportProblem(status);
    const arrived = pins.filter((status) => status.state === 'missing' || fetched.replaced.has(status.name));
    await this.finish(
      arrived.filter(({ name }) => !fetched.failed.has(name)),
      missing.skipped,
    );
    const isWhole =
      verifies !== 'none' && !isStale && !libraries && !options.skipToolchain && report.failures.length === 0;
    if (isWhole && !state.differenceFrom(stateOf(scope)))
      rememberAllPassed(scope, missingIn(context.host, scope).stamp);
  }

  private fail(part: Part, { code, message, hint }: Failure): void {
    this.report.failures.push({ code, message, hint, part });
  }

  private attempt<Result>(part: Part, work: Promise<Result>): Promise<Result | undefined> {
    return work.catch((error) => void this.fail(part, toFailure(error)));
  }

  /** Warns where the pins and the lock disagree, or with `locked` fails. It tells whether they do. */
  private compareWithLock(state: ProjectState): boolean {
    const { scope } = this.report;
    const { libraries, skipToolchain, locked } = this.options;
    const disagreements = disagreementsOf(this.context, scope, state);
    const refusals = locked ? refusalsOf(scope, disagreements) : [];
    for (const refusal of refusals) this.fail('lock', refusal);
    const concerns = ({ kind, name }: Disagreement) =>
      kind === 'library'
        ? !libraries || libraries.some((library) => nameKey(library) === nameKey(name))
        : !skipToolchain;
    // The pins of a trial differ on purpose.
    if (refusals.length === 0 && !trialFolderOf(scope)) logDisagreements(this.job, disagreements?.filter(concerns));
    return disagreements?.length !== 0;
  }

  private reportProblem({ problem, root }: PinStatus): void {
    if (!problem) return;
    // The pins of a library in the cache are not the user's to mend.
    const hint = isInside(this.context.layout.cache, this.report.scope.folder) ? undefined : problem.hint;
    // Published pins with a stale -cp line are common, and lix lets them be until a build uses one.
    if (!this.options.libraries && root && isFolder(root)) logFailure(this.job.log, { ...problem, hint }, 'warning');
    else this.fail('library', problem);
  }

  private async fetch(pins: PinStatus[], absent: PinStatus[], policy: EnsureAllPolicy) {
    const { context, job, report } = this;
    const { skipToolchain, replaces } = this.options;
    const { scope } = report;
    const hasToolchain = !skipToolchain && report.failures.every(({ part }) => part !== 'haxe');
    const tools = hasToolchain ? toolchainArtifacts(context, scope) : [];
    const names = new Set(absent.flatMap(({ name, state }) => (state === 'missing' ? name : [])));
    const retry = ({ lockable }: LockableArtifact) => {
      const isLibrary = lockable.kind === 'library';
      const options = { libraries: isLibrary ? [lockable.name] : [], skipToolchain: isLibrary };
      return downloadAll(context, scope, { ...job, signal: context.tasks.untilClosed }, options);
    };
    const fetches = ({ lockable: { kind, name, owner } }: LockableArtifact) =>
      owner === undefined && (kind !== 'library' || names.has(name));
    const artifacts = [...tools, ...pins.flatMap((status) => artifactsOfPin(context, status))];
    const { ensured, failures } = await ensureAll(
      context,
      scope,
      artifacts,
      { ...policy, fetches, replaces, retry, mends: true },
      job,
    );
    for (const failure of failures)
      this.fail(failure.code === cacheMismatch ? 'lock' : failure.artifact.lockable.kind, failure);
    const fresh = ensured.flatMap(({ artifact, copy }) => (copy?.fresh ? artifact : []));
    report.downloaded.push(...tools.filter((tool) => fresh.includes(tool)).map(({ title }) => title));
    if (hasToolchain && failures.every(({ artifact }) => !tools.includes(artifact))) {
      // This explains a compiler that cannot be had. Only the compiler itself can confirm which Neko fits it.
      const isThere = await this.attempt('haxe', ensureCompiler(context, scope, job));
      const neko = isThere && (await this.attempt('neko', ensureNeko(context, scope, job)));
      if (neko?.fresh) report.downloaded.push(`Neko ${locateToolchain(context.host, scope).neko.version}`);
    }
    const namesOf = (list: LockableArtifact[]) => new Set(list.map(({ lockable }) => lockable.name));
    return { replaced: namesOf(fresh), failed: namesOf(failures.map(({ artifact }) => artifact)) };
  }

  /** Runs the scripts of what has been downloaded, and of what was `skipped` before. */
  private async finish(downloaded: PinStatus[], skipped: PinStatus[]): Promise<void> {
    const { context, job, report } = this;
    const { purpose } = this.options;
    const { scope } = report;
    // One library's script may run another's code.
    const isTainted = report.failures.some(({ code, part }) => part === 'lock' || code === 'lock-mismatch');
    // Only a download that the user asked for comes back to what was skipped. One in a script does not.
    const isResumed = !purpose && !isTainted && !isInScript(context.host.env);
    if (purpose === 'build' && skipped.length > 0) logFailure(job.log, unrunScriptsWarning(skipped), 'warning');
    const due: DueScripts[] = [];
    for (const status of new Set([...downloaded, ...(isResumed ? skipped : [])])) {
      if (status.root && isUnderWay(context.host.env, status.root)) continue;
      const manifest = hasSkippedInstall(scope, status.name) && isResumed ? manifestOf(status) : undefined;
      // An update may have brought a version without that script.
      if (manifest && !manifest.postInstall) setSkippedInstall(scope, status.name, false);
      const scripts = await this.attempt('library', (async () => dueScripts(context, scope, status, manifest))());
      if (scripts && (scripts.hooks.length === 0 || !(isTainted || purpose === 'question'))) due.push(scripts);
    }
    const mayRun = hooksOf(due).length > 0 && (await context.allowHooks(hooksOf(due), job.signal));
    const failed = new Set<DueScripts>();
    const onFailure = (error: unknown, library: DueScripts) =>
      failed.add(library) && this.fail('library', toFailure(error));
    await runScripts(context, scope, due, job, { mayRun, onFailure });
    for (const { status, artifacts } of due.filter((one) => !failed.has(one) && downloaded.includes(one.status))) {
      const after = pinStatus(scope, status as PinEntry);
      // A pin with no download of its own is being installed by the script that started this Haft.
      if (after.state === 'missing' && (artifacts.length > 0 || !isInScript(context.host.env)))
        this.fail('library', stillMissing(after));
      else if (after.problem) this.reportProblem(after);
      else report.downloaded.push([status.name, status.pin?.version].filter(Boolean).join(' '));
    }
  }
}

/**
 * Fetches whatever a project is missing, all at once. One failure does not stop the rest, and with nothing missing
 * no request is made. Scripts run last, since they may use the compiler and each other's libraries.
 */
export async function downloadAll(
  context: Context,
  scope: Scope,
  job: Job,
  options: DownloadOptions = {},
): Promise<DownloadReport> {
  const download = new Download(context, scope, job, options);
  await download.run();
  if (job.signal.aborted) throw cancelled();
  return download.report;
}
