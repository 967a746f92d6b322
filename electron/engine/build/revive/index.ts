import { setMaxListeners } from 'node:events';
import { describeAttempt, describeError } from '../../../../shared/attempt-words';
import type { Advice } from '../../../../shared/contract/builds';
import type { Attempt, Plan } from '../../../../shared/contract/libraries';
import { dayOf } from '../../../../shared/days';
import { cancelled, toFailure } from '../../../../shared/errors';
import { count } from '../../../../shared/format';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { memoize } from '../../../../shared/memoize';
import { nameKey } from '../../../../shared/pins/pin';
import { pinStatuses } from '../../graph/pins/pin-status';
import { readingOf, withDependencies } from '../../graph/pins/reading';
import { ensureCompiler } from '../../install/toolchain';
import { makePlan } from '../../plan/apply';
import { catalogFor } from '../../plan/catalog';
import { labelOf } from '../../plan/demands/exactness';
import type { PreparedPlan } from '../../plan/draft';
import { Draft } from '../../plan/draft';
import type { Evidence } from '../../plan/import/evidence';
import { gatherEvidence } from '../../plan/import/evidence';
import { compilerReleases } from '../../plan/past';
import { guessed } from '../../plan/resolver/reasons';
import { surveyProject } from '../../plan/survey';
import { ProjectState } from '../../project/state';
import type { Catalog } from '../../sources/catalog';
import type { Context } from '../../storage/context';
import { digestOf } from '../../system/digest';
import type { Job, Log } from '../../system/job';
import { fromRoot } from '../../system/shown-path';
import type { FailedBuild } from '../advice/failed-build';
import { failedBuild, libraryAt } from '../advice/failed-build';
import { adviceFor, reviveCure } from '../advice/rules';
import type { TrialRequest, Verdict } from '../trials/try-build';
import { afterTrial, firstError, tryBuild } from '../trials/try-build';
import type { Guess, Subject } from './guess';
import { drawGuess, needsOfBuild } from './guess';
import type { Move } from './moves';
import { movesAfter } from './moves';
import { getsFurther, patienceFor, signatureOf } from './progress';

export interface ReviveOrder extends Omit<TrialRequest, 'state' | 'onlyChecks'> {
  /** The winner is not built for real. */
  isDryRun?: boolean;
  onAttempts?(attempts: Attempt[]): void;
}

export const mostAttempts = 24;
/** What a move costs more for each attempt before it that got no further. */
const detour = 1;

interface Planned {
  guess: Guess;
  prepared?: PreparedPlan;
  error?: unknown;
}

interface Waiting extends Move {
  planned?: Promise<Planned | undefined>;
}

const stampOf = (state: ProjectState) =>
  digestOf(JSON.stringify([...state.pinning()].map(([path, bytes]) => `${path}\n${bytes}`).sort()));

/** A best-first search: each failure adds moves, and those of the attempt that got furthest come first. */
class Search {
  private readonly from: ProjectState;
  /** Ends the downloads for an attempt that is no longer needed. */
  private readonly ahead = new AbortController();
  private readonly catalog: Catalog;
  private readonly attempts: Attempt[] = [];
  private readonly seen = new Set<string>();
  private readonly repeats = new Map<string, number>();
  private waiting: Waiting[] = [];
  private furthest?: { failed: FailedBuild; attempt: Attempt; isProof: boolean; advice?: Advice };

  constructor(
    private readonly context: Context,
    private readonly order: ReviveOrder,
    private readonly job: Job,
  ) {
    this.from = new ProjectState(order.scope.folder);
    this.catalog = catalogFor(context, order.scope, this.ahead.signal);
    setMaxListeners(0, this.ahead.signal);
  }

  async run(): Promise<PreparedPlan> {
    const stop = () => this.ahead.abort();
    this.job.signal.addEventListener('abort', stop);
    try {
      return await this.search();
    } finally {
      stop();
      this.job.signal.removeEventListener('abort', stop);
      await Promise.all(this.waiting.map(({ planned }) => planned));
    }
  }

  private async search(): Promise<PreparedPlan> {
    this.job.report?.('Reading what the project says');
    const evidence = await gatherEvidence(this.newDraft());
    const compilers = memoize((_: 'releases') => compilerReleases(this.context, this.ahead.signal));
    const subject = { request: this.order.request, evidence, compilers: () => compilers('releases') };
    this.waiting = this.firstGuesses(evidence).map((guess, index) => ({ cost: index - 9, guess: async () => guess }));
    while (this.attempts.length < mostAttempts) {
      const move = this.waiting.shift();
      if (!move) break;
      const planned = await this.plan(move, subject);
      if (this.job.signal.aborted) throw cancelled();
      const stamp = planned?.prepared ? stampOf(planned.prepared.to) : planned && toFailure(planned.error).message;
      if (!planned || !stamp || this.seen.has(stamp)) continue;
      this.seen.add(stamp);
      if (this.waiting[0]) this.plan(this.waiting[0], subject);
      const { attempt, failed, isProof } = await this.attempt(planned);
      if (!failed) return this.finish(planned.prepared);
      const advice = this.advise(failed, planned.prepared?.plan);
      const isFurther =
        !this.furthest || isProof || (!this.furthest.isProof && getsFurther(failed, this.furthest.failed));
      if (isFurther) this.furthest = { failed, attempt, isProof, advice };
      const repeats = (this.repeats.get(signatureOf(failed)) ?? 0) + 1;
      this.repeats.set(signatureOf(failed), repeats);
      if (advice?.isFinal || (isProof && !failed.errors[0]?.place))
        return this.giveUp({ failed, attempt, isProof, advice });
      if (
        this.furthest &&
        signatureOf(failed) === signatureOf(this.furthest.failed) &&
        repeats >= patienceFor(failed, advice)
      )
        break;
      const base =
        Math.max(0, move.cost) * (isFurther ? 0.25 : 1) + (isFurther ? 0 : repeats > 1 ? 2.5 * detour : detour);
      if (isFurther) for (const other of this.waiting) other.cost += detour;
      const moves = await movesAfter({
        from: planned.guess,
        failed,
        subject,
        catalog: this.catalog,
        signal: this.ahead.signal,
      });
      this.waiting = [...this.waiting, ...moves.map((next) => ({ ...next, cost: base + next.cost }))].sort(
        (a, b) => a.cost - b.cost,
      );
    }
    return this.giveUp(this.furthest);
  }

  private firstGuesses({ times: [time] }: Evidence): Guess[] {
    const { host } = this.context;
    const isPinned = this.from.haxerc !== undefined;
    const isInstalled = surveyProject(host, readingOf(this.order.scope, host.platform)).libraries.some(
      ({ installed }) => installed,
    );
    const day = time ? `as of ${dayOf(time)}, when the code last changed` : 'the newest of everything';
    const present: Guess = {
      why: isPinned ? 'as it is' : 'as haxelib has it',
      time: isInstalled ? undefined : time,
      keeps: 'all',
      tried: [],
    };
    return [...(isPinned || isInstalled ? [present] : []), { why: day, time, keeps: 'older', tried: [] }];
  }

  private newDraft(): Draft {
    return new Draft(
      this.context,
      this.order.scope,
      { ...this.job, signal: this.ahead.signal },
      this.from,
      this.catalog,
    );
  }

  /** Makes a move's plan, which downloads its libraries, and fetches its compiler. A move that leads nowhere gives nothing. */
  private plan(move: Waiting, subject: Subject): Promise<Planned | undefined> {
    const work = async (guess: Guess): Promise<Planned> => {
      const prepared = await makePlan(this.newDraft(), (draft) => drawGuess(draft, guess, subject));
      const scope = { ...this.order.scope, ...prepared.to.haxerc };
      // The trial says what is wrong with a compiler.
      if (haxeVersionKind(scope.version) === 'release')
        await ensureCompiler(this.context, scope, this.ahead).catch(() => undefined);
      return { guess, prepared };
    };
    move.planned ??= move.guess().then(
      (guess) => guess && work(guess).catch((error) => ({ guess, error })),
      () => undefined,
    );
    return move.planned;
  }

  private async attempt({ guess, prepared, error }: Planned) {
    const { context, order, job } = this;
    const state = prepared?.to ?? this.from;
    const scope = { ...order.scope, ...state.haxerc };
    const names = withDependencies(
      state.pins,
      needsOfBuild({ context, scope }, order.request, state.pins).map(({ name }) => name),
    );
    const versions = state.pins.all().filter(({ name }) => names.some((used) => nameKey(used) === nameKey(name)));
    const libraries = Object.fromEntries(versions.map(({ name, pin }) => [name, labelOf(pin)]));
    const attempt: Attempt = { why: guess.why, haxe: scope.version, libraries, state: 'running' };
    const title = `Attempt ${this.attempts.push(attempt)}: ${guess.why}`;
    this.announce(title, `${title}\n  ${describeAttempt(attempt)}`);

    // An attempt's own lines say what was built and why it failed, so the trial's count as its output.
    const isRepeated = (...[kind, lines]: Parameters<Log>) =>
      kind === 'failure' || /^(Checking|Building|Ready after) /.test(`${lines}`);
    const quiet: Job = { ...job, log: (kind, lines) => job.log(isRepeated(kind, lines) ? 'err' : kind, lines) };
    const failure = prepared ? undefined : toFailure(error);
    const unplanned = {
      state: 'failed',
      failure,
      problems: [{ kind: 'error', message: failure?.message ?? '' }],
      log: [],
    };
    let verdict = prepared
      ? await tryBuild(context, { ...order, state, onlyChecks: true }, quiet)
      : (unplanned as Verdict);
    attempt.milliseconds = verdict.milliseconds;
    const isProof = verdict.state === 'succeeded' && !order.isDryRun;
    if (isProof) {
      this.announce(`${title}. The types fit; building`, '  The types fit. Building it for real');
      verdict = await tryBuild(context, { ...order, state }, quiet);
      attempt.milliseconds = (attempt.milliseconds ?? 0) + (verdict.milliseconds ?? 0);
    }
    const { message = '', place } = firstError(verdict) ?? {};
    attempt.state = verdict.state;
    if (verdict.state === 'failed')
      attempt.error = { message, place: place && { ...place, file: this.shown(state, place.file) } };
    job.log(
      attempt.error ? 'failure' : 'success',
      `  ${attempt.error ? describeError(attempt.error) : isProof ? 'That builds' : 'The types fit'}`,
    );
    order.onAttempts?.(structuredClone(this.attempts));
    return {
      attempt,
      isProof,
      failed: attempt.error && failedBuild(context, scope, order.request, state.pins, verdict),
    };
  }

  private announce(step: string, lines: string): void {
    this.job.report?.(step);
    this.job.log('step', lines);
    this.order.onAttempts?.(structuredClone(this.attempts));
  }

  /** A library's file goes by the library's name. */
  private shown(state: ProjectState, file: string): string {
    const { name, root } = libraryAt({ pins: pinStatuses(this.order.scope, state.pins) }, file) ?? {};
    return root ? `${name}/${fromRoot(root, file)}` : fromRoot(this.from.folder, file);
  }

  private advise(failed: FailedBuild, plan: Plan | undefined): Advice | undefined {
    const advice = adviceFor(failed);
    if (advice?.isFinal) return advice;
    const isNamed = (name: string) =>
      failed.description.libraries.some((need) => !need.via && nameKey(need.name) === nameKey(name));
    const lost = advice?.code === 'not-pinned' && plan?.skipped.find(({ name }) => isNamed(name));
    if (!lost) return advice?.cure?.title === reviveCure.title ? undefined : advice;
    const hint = `Pin it from where it is now, with \`haft add SOURCE as ${lost.name}\`, and run this again.`;
    return {
      code: 'not-pinned',
      message: `The library ${lost.name} cannot be had: ${lost.reason}`,
      hint,
      isFinal: true,
    };
  }

  private giveUp(furthest: Search['furthest']): Promise<PreparedPlan> {
    const { attempt, failed, isProof, advice } = furthest ?? {};
    const outcome = isProof ? 'the types fit, but the real build failed' : 'it got furthest';
    const reached = attempt?.error
      ? `With ${describeAttempt(attempt)}, ${outcome}: ${describeError(attempt.error)}`
      : '';
    const hint = advice?.hint ?? failed?.failure?.hint ?? 'Mend that error, and run this again.';
    const message = [
      `${this.shown(this.from, this.order.request.file)} did not build in ${count(this.attempts.length, 'attempt')}, so nothing was changed.`,
      reached,
      advice?.message,
    ];
    return this.finish(undefined, {
      code: 'does-not-build',
      message: message.filter(Boolean).join('\n'),
      hint,
      cure: advice?.cure,
    });
  }

  private async finish(winner: PreparedPlan | undefined, failure?: Advice): Promise<PreparedPlan> {
    const { request, isDryRun } = this.order;
    const prepared = winner ? afterTrial(this.context, winner) : this.newDraft().finish('Make it build');
    const file = this.shown(this.from, request.file);
    const revival = {
      file,
      target: request.target,
      attempts: this.attempts,
      isProven: Boolean(winner && !isDryRun),
      failure,
    };
    // The compiler has agreed, so none of them is a guess any more.
    const changes = prepared.plan.changes.map((change) => ({
      ...change,
      reason: change.reason?.replace(`${guessed}: `, ''),
    }));
    return { ...prepared, plan: { ...prepared.plan, changes, revival } };
  }
}

/** Searches for a compiler and libraries with which a build passes, and plans to pin them. It changes nothing. */
export const planRevival = (context: Context, order: ReviveOrder, job: Job): Promise<PreparedPlan> =>
  new Search(context, order, job).run();
