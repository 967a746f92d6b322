import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { ChangeRequest, RejectedUpdate } from '../../../../shared/contract/libraries';
import { cancelled, HaftError, toFailure } from '../../../../shared/errors';
import { count, listWords } from '../../../../shared/format';
import { nameKey, pinFolderName } from '../../../../shared/pins/pin';
import { formatPlace } from '../../../../shared/problems/place';
import type { Problem } from '../../../../shared/problems/reader';
import { hasPendingHooks } from '../../cache/pending-hooks';
import { describe } from '../../formats';
import type { Subject } from '../../formats/description';
import { readingOf, withDependencies } from '../../graph/pins/reading';
import { PinFolder, trialVariable } from '../../project/pins';
import { projectVariable, type Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { fromRoot } from '../../system/shown-path';
import { withScratch } from '../../system/staging';
import { makePlan } from '..';
import { Draft, type PreparedPlan } from '../draft';
import { findUpdates, type Update } from '../update';
import { mostCombinations, narrowDown } from './narrow';

type UpdateRequest = Extract<ChangeRequest, { kind: 'update' }>;

/** The build that judges the updates. */
export interface Judge {
  subject: Subject;
  /** Builds cold, and gives the first error if it fails. */
  build(scope: Scope): Promise<Problem | undefined>;
  /** The plan will be applied at once, so output that was built with it may stay. */
  isApplied?: boolean;
  onStep?(step: string): void;
}

const keyOf = (updates: readonly Update[]) => updates.map(({ name }) => name).join();

const namesOf = (updates: readonly Update[]) =>
  updates.length > 4
    ? count(updates.length, 'update')
    : listWords(updates.map(({ name, newest }) => `${name} ${newest}`));

class UpdateTrials {
  private readonly plans = new Map<string, PreparedPlan>();
  private readonly errors = new Map<string, Problem>();
  private builds = 0;
  /** Whose output lies in the project. */
  private lastBuilt = '';

  constructor(
    private readonly context: Context,
    private readonly scope: Scope,
    private readonly request: UpdateRequest,
    private readonly judge: Judge,
    private readonly job: Job,
  ) {}

  async run(): Promise<PreparedPlan> {
    const { context, scope, judge } = this;
    const draft = new Draft(scope, context.host.platform);
    const updates = await this.findUpdates(draft);
    if (updates.length > 0) await this.requireGoodStart();
    const { kept, isCutShort } = await narrowDown(
      updates,
      (chosen) => this.passes(chosen),
      (rest) => this.families(rest),
    );
    if (this.lastBuilt !== (judge.isApplied ? keyOf(kept) : '')) {
      if (judge.isApplied && kept.length > 0) await this.passes(kept);
      else await this.build('Building with the present pins again', [], scope);
    }

    // The plan that was built is the one to apply: if a pin has changed meanwhile, it is refused as stale.
    const prepared = this.plans.get(keyOf(kept)) ?? (await this.plan([]));
    const { plan, hooks } = prepared;
    const isDue = hooks.map(({ root }) => !root || hasPendingHooks(scope.layout, root));
    const rejected = updates
      .filter((update) => !kept.includes(update))
      .map((update) =>
        this.rejection(
          update,
          updates.filter((other) => other === update || kept.includes(other)),
        ),
      );
    const cutShort = `Haft tried ${mostCombinations} combinations of the updates that fail alone. To try another, name its libraries.`;
    return {
      ...prepared,
      hooks: hooks.filter((_, index) => isDue[index]),
      plan: {
        ...plan,
        hooks: plan.hooks.filter((_, index) => isDue[index]),
        skipped: draft.notes.skipped,
        warnings: [...plan.warnings, ...this.unprovenWarnings(kept), ...(isCutShort ? [cutShort] : [])],
        trial: {
          file: this.shown(judge.subject.file),
          builds: this.builds,
          kept: kept.map(({ name }) => name),
          rejected,
        },
      },
    };
  }

  private shown(file: string): string {
    return fromRoot(this.scope.folder, file);
  }

  /** A repository that is gone holds up no other update. Where nothing could be found, its failure is the answer. */
  private async findUpdates(draft: Draft): Promise<Update[]> {
    const failures: HaftError[] = [];
    const { names } = this.request;
    const skip = (name: string, error: HaftError) => {
      failures.push(error);
      draft.notes.skipped.push({ name, reason: error.message });
    };
    this.judge.onStep?.('Looking for updates');
    const updates = await findUpdates(this.context, draft, names, this.job.signal, names.length > 0 ? undefined : skip);
    if (failures[0] && updates.length === 0) throw failures[0];
    return updates;
  }

  private async requireGoodStart(): Promise<void> {
    const error = await this.build('Building with the present pins', [], this.scope);
    if (!error) return;
    const place = error.place ? `${formatPlace({ ...error.place, file: this.shown(error.place.file) })}: ` : '';
    throw new HaftError(
      'does-not-build',
      `${this.shown(this.judge.subject.file)} does not build to begin with, so no update was tried: ${place}${error.message}`,
      'Mend the build, then try the updates again.',
    );
  }

  private plan(updates: readonly Update[]): Promise<PreparedPlan> {
    return makePlan(this.context, this.scope, { ...this.request, updates }, this.job.signal);
  }

  private async passes(updates: readonly Update[]): Promise<boolean> {
    const error = await this.plan(updates).then(
      (prepared) => {
        this.plans.set(keyOf(updates), prepared);
        return this.buildWith(updates, prepared);
      },
      (cause): Problem => {
        if (this.job.signal.aborted || toFailure(cause).code === 'cancelled') throw cancelled();
        return { kind: 'error', message: toFailure(cause).message };
      },
    );
    if (error) this.errors.set(keyOf(updates), error);
    return !error;
  }

  /** The new pins lie outside the project, so that nothing is to be put back after a crash. */
  private buildWith(updates: readonly Update[], { edits }: PreparedPlan): Promise<Problem | undefined> {
    const { scope } = this;
    return withScratch(join(scope.layout.haftHome, 'trials'), (scratch) => {
      const folder = join(scratch, pinFolderName);
      mkdirSync(folder);
      for (const { file, after } of edits)
        if (after !== null && dirname(file) === join(scope.folder, pinFolderName))
          writeFileSync(join(folder, basename(file)), Buffer.from(after, 'base64'), { mode: 0o600 });
      const env = { ...scope.env, [projectVariable]: scope.folder, [trialVariable]: folder };
      return this.build(`Trying ${namesOf(updates)}`, updates, { ...scope, env });
    });
  }

  private async build(step: string, updates: readonly Update[], scope: Scope): Promise<Problem | undefined> {
    this.builds += 1;
    this.judge.onStep?.(`Build ${this.builds}: ${step}`);
    this.job.log('step', step);
    this.lastBuilt = keyOf(updates);
    const error = await this.judge.build(scope);
    if (this.job.signal.aborted) throw cancelled();
    this.job.log(error ? 'failure' : 'success', error ? 'That does not build' : 'That builds');
    return error;
  }

  /** Each library with those of its dependencies, and with those of its dependents, that are among `rest`. */
  private families(rest: readonly Update[]): Update[][] {
    const pins = new PinFolder(this.scope.folder);
    const below = new Map(rest.map((update) => [update, new Set(withDependencies(pins, [update.name]).map(nameKey))]));
    const needs = (user: Update, used: Update) => below.get(user)?.has(nameKey(used.name));
    return rest.flatMap((one) => [
      rest.filter((other) => needs(one, other)),
      rest.filter((other) => needs(other, one)),
    ]);
  }

  /** `tried` is the update with all that were kept. */
  private rejection({ name, current, newest = '' }: Update, tried: readonly Update[]): RejectedUpdate {
    const { message = '', place } = this.errors.get(keyOf(tried)) ?? {};
    return { name, current, newest, error: { message, place: place && { ...place, file: this.shown(place.file) } } };
  }

  private unprovenWarnings(kept: readonly Update[]): string[] {
    const { scope, judge } = this;
    const { libraries } = describe(readingOf(scope, this.context.host.platform), judge.subject);
    const added =
      this.plans.get(keyOf(kept))?.plan.changes.flatMap(({ name, neededBy }) => (neededBy ? name : [])) ?? [];
    const roots = [...libraries.map(({ name }) => name), ...added];
    const used = new Set(withDependencies(new PinFolder(scope.folder), roots).map(nameKey));
    const unused = kept.map(({ name }) => name).filter((name) => !used.has(nameKey(name)));
    // Only running a project.hxp tells which libraries it uses.
    if (unused.length === 0 || /\.hxp$/i.test(judge.subject.file)) return [];
    return [`${this.shown(judge.subject.file)} does not use ${listWords(unused)}, so its build proves nothing there.`];
  }
}

/** Plans the updates with which the project still builds, and lists the others. It changes no pin. */
export const planTriedUpdates = (
  context: Context,
  scope: Scope,
  request: UpdateRequest,
  judge: Judge,
  job: Job,
): Promise<PreparedPlan> => new UpdateTrials(context, scope, request, judge, job).run();
