import pLimit from 'p-limit';
import type { Disagreement } from '../../../../shared/contract/lock';
import { type Failure, toFailure } from '../../../../shared/errors';
import { downloadKey, type LockEntry } from '../../../../shared/lock';
import { nameKey } from '../../../../shared/pins/pin';
import type { Context } from '../../project/context';
import { type Expectation, expectationIn, lockFile, readLock } from '../../project/lock/lock-file';
import { trialFolderOf } from '../../project/scope/pins';
import type { Scope } from '../../project/scope/scope';
import type { Job } from '../../system/job';
import { stampOf } from '../../system/walk';
import { locateToolchain } from '../../toolchain/locate';
import { hasPendingHooks } from '../hooks/pending-hooks';
import { isUnderWay } from '../hooks/running-scripts';
import { type PinStatus, pinStatuses } from '../pins/pin-status';
import { passOf, readPasses, rememberAllPassed, rememberPasses, stampOfAll } from './checked';
import { compareWithLock, logDisagreements, refusalsOf } from './compare';
import { type Place, type Subject, subjectsOfProject, subjectsOfScript } from './subjects';
import { cachedPlace, checkCopy, checksAtOnce } from './vouch';

interface GuardOptions {
  libraries?: readonly string[];
  skipToolchain?: boolean;
  locked?: boolean;
}

/** Holds one download of a project to its lock. What is fetched is checked where it arrives; this sees to the rest. */
export class LockGuard {
  private readonly pins: PinStatus[];
  private readonly subjects: Subject[];
  private readonly wasCached: Set<string | undefined>;
  private readonly filesAtStart: string;
  private entries: readonly LockEntry[] = [];
  private isInAgreement = false;
  /** The contents of each folder that was checked, or nothing if it was refused. */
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
    const hasPassed = ({ lockable }: Subject, { folder, recorded }: Place, { contents }: Expectation) => {
      if (!lockable.owner && !this.wasCached.has(folder)) return recorded()?.record.contents === contents;
      return passes[folder] === passOf(folder, contents) && !hasPendingHooks(context.layout, folder);
    };
    const failures: Failure[] = [];
    const seen = new Set<string>();
    const limit = pLimit(checksAtOnce);
    const check = async (subject: Subject): Promise<void> => {
      const place = cachedPlace(subject);
      const expected = expectationIn(scope.folder, this.entries, subject.lockable);
      const key = `${place?.folder} ${downloadKey(subject.lockable)}`;
      if (!place || !expected || seen.has(key) || isUnderWay(context.host.env, place.folder)) return;
      seen.add(key);
      try {
        if (!hasPassed(subject, place, expected))
          await limit(() => checkCopy(context, subject, place, { expected, signal: job.signal }));
        this.verdicts.set(place.folder, expected.contents);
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
    const { context, scope, entries } = this;
    const passes = rememberPasses(scope, this.verdicts);
    const hasPassed = ({ lockable, place }: Subject) =>
      !place || passes[place.folder] === passOf(place.folder, expectationIn(scope.folder, entries, lockable)?.contents);
    const isRefused = [...this.verdicts.values()].includes(undefined);
    const isWhole = this.isInAgreement && !isRefused && this.filesAtStart === this.stampOfFiles();
    const toolchain = locateToolchain(context.host, scope);
    rememberAllPassed(
      scope,
      isWhole && this.subjects.every(hasPassed) ? stampOfAll(scope.folder, this.pins, toolchain) : '',
    );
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
