import pLimit from 'p-limit';
import type { Disagreement } from '../../../../shared/contract/lock';
import { type Failure, toFailure } from '../../../../shared/errors';
import { downloadKey, type LockEntry } from '../../../../shared/lock';
import { nameKey } from '../../../../shared/pins/pin';
import { type PinStatus, pinStatuses } from '../../graph/pins/pin-status';
import { expectationIn, lockFile, readLock } from '../../project/lock-file';
import { trialFolderOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { stampOf } from '../../system/walk';
import { locateToolchain } from '../../toolchain/locate';
import { isUnderWay } from '../scripts/running-scripts';
import { passOf, readPasses, rememberAllPassed, rememberPasses, stampOfAll } from './checked';
import { compareWithLock, logDisagreements, refusalsOf } from './compare';
import { type Subject, subjectsOfProject, subjectsOfScript } from './subjects';
import { cachedPlace, checkCopy, checksAtOnce } from './vouch';

interface GuardOptions {
  libraries?: readonly string[];
  skipToolchain?: boolean;
  locked?: boolean;
  /** Makes no request, and so cannot judge every copy that lix made. */
  staysLocal?: boolean;
}

/** Holds one download of a project to its lock. What is fetched is checked where it arrives; this sees to the rest. */
export class LockGuard {
  private readonly pins: PinStatus[];
  private readonly subjects: Subject[];
  private readonly wasCached: Set<string | undefined>;
  private readonly filesAtStart: string;
  private entries: readonly LockEntry[] = [];
  private isInAgreement = false;
  /** The pass of each folder that was checked, or nothing if it was refused. */
  private readonly verdicts = new Map<string, string | undefined>();

  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
    private readonly job: Job,
    private readonly options: GuardOptions,
  ) {
    this.pins = pinStatuses(scope);
    this.subjects = subjectsOfProject(context, scope, this.pins);
    this.wasCached = new Set(this.subjects.map((subject) => cachedPlace(subject)?.folder));
    this.filesAtStart = this.stampOfFiles();
  }

  /** Warns where the pins and the lock disagree, and gives what must stop the download. */
  compareWithPins(): Failure[] {
    const { scope, job, options } = this;
    let entries: readonly LockEntry[] | undefined;
    try {
      entries = readLock(scope.folder);
    } catch (error) {
      return [toFailure(error)];
    }
    this.entries = entries ?? [];
    const disagreements = entries && compareWithLock(entries, this.subjects, this.pins);
    this.isInAgreement = disagreements?.length === 0;
    const refusals = options.locked ? refusalsOf(scope, disagreements) : [];
    const relevant = disagreements?.filter((other) => this.concerns(other)) ?? [];
    // The pins of a trial differ on purpose.
    if (refusals.length === 0 && !trialFolderOf(scope)) logDisagreements(job, relevant);
    return refusals;
  }

  /** Checks what was in the cache already, and gives the copies that are not what the lock says. */
  async checkCache(): Promise<Failure[]> {
    const { context, scope, job, options } = this;
    const passes = options.locked ? {} : readPasses(scope);
    const failures: Failure[] = [];
    const seen = new Set<string>();
    const limit = pLimit(checksAtOnce);
    const check = async (subject: Subject): Promise<void> => {
      const place = cachedPlace(subject);
      const expected = expectationIn(scope.folder, this.entries, subject.lockable);
      const key = `${place?.folder} ${downloadKey(subject.lockable)}`;
      if (!place || !expected || seen.has(key) || isUnderWay(context.host.env, place.folder)) return;
      seen.add(key);
      // Taken first, so that an edit during the check is seen by the next one.
      const pass = passOf(place.folder, expected.contents);
      const isFresh = !subject.lockable.owner && !this.wasCached.has(place.folder);
      const hasPassed = isFresh
        ? place.recorded()?.record.contents === expected.contents
        : passes[place.folder] === pass;
      const vouching = { expected, signal: job.signal, staysLocal: options.staysLocal };
      try {
        if (!hasPassed) await limit(() => checkCopy(context, subject, place, vouching));
        this.verdicts.set(place.folder, pass);
      } catch (error) {
        this.verdicts.set(place.folder, undefined);
        return void failures.push(toFailure(error));
      }
      await Promise.all(subjectsOfScript(context, subject, place.folder).map(check));
    };
    await Promise.all(this.subjects.filter(({ lockable }) => this.concerns(lockable)).map(check));
    return failures;
  }

  /** Remembers what has passed, now that the scripts have run. */
  finish(): void {
    const { context, scope, verdicts } = this;
    rememberPasses(scope, verdicts);
    const isRefused = [...verdicts.values()].includes(undefined);
    const isAllChecked = this.subjects.every(({ place }) => !place || verdicts.has(place.folder));
    const isWhole = this.isInAgreement && isAllChecked && this.filesAtStart === this.stampOfFiles();
    if (isRefused) rememberAllPassed(scope, '');
    else if (isWhole)
      rememberAllPassed(scope, stampOfAll(scope.folder, this.pins, locateToolchain(context.host, scope)));
  }

  private stampOfFiles(): string {
    return [lockFile(this.scope.folder), ...this.pins.map(({ file }) => file)].map(stampOf).join();
  }

  private concerns({ kind, name }: Pick<Disagreement, 'kind' | 'name'>): boolean {
    const { libraries, skipToolchain } = this.options;
    if (kind !== 'library') return !skipToolchain;
    return !libraries || libraries.some((library) => nameKey(library) === nameKey(name));
  }
}

/** Gives the copies in the cache that differ from the lock. It installs nothing, and says nothing of the pins. */
export async function verifyLockedCopies(
  context: Context,
  scope: Scope,
  signal: AbortSignal,
  options: GuardOptions,
): Promise<Failure[]> {
  const guard = new LockGuard(context, scope, { signal, log: () => undefined }, options);
  const failures = [...guard.compareWithPins(), ...(await guard.checkCache())];
  guard.finish();
  return failures;
}
