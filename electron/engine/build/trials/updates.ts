import type { ChangeRequest, RejectedUpdate } from '../../../../shared/contract/libraries';
import { cancelled, HaftError, toFailure } from '../../../../shared/errors';
import { count, listWords } from '../../../../shared/format';
import { nameKey } from '../../../../shared/pins/pin';
import { formatPlace } from '../../../../shared/problems/place';
import type { Problem } from '../../../../shared/problems/reader';
import { describe } from '../../formats';
import { readingOf, withDependencies } from '../../graph/pins/reading';
import { makePlan } from '../../plan/apply';
import { Draft, type PreparedPlan } from '../../plan/draft';
import { fewNames } from '../../plan/requests';
import { findUpdates, planUpdates, type Update } from '../../plan/updates';
import { ProjectState } from '../../project/state';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { fromRoot } from '../../system/shown-path';
import type { ChosenBuild } from '../order';
import { mostCombinations, narrowDown } from './narrow';
import type { TrialRequest } from './try-build';
import { afterTrial, firstError, tryBuild } from './try-build';

type UpdateRequest = Extract<ChangeRequest, { kind: 'update' }>;

export interface UpdateTrial extends Omit<TrialRequest, 'state' | 'request'> {
  /** Each has to pass. */
  requests: readonly ChosenBuild[];
  update: UpdateRequest;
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
  /** Every plan starts from it, so that one is refused as stale if the project changes meanwhile. */
  private readonly from: ProjectState;

  constructor(
    private readonly context: Context,
    private readonly trial: UpdateTrial,
    private readonly job: Job,
  ) {
    this.from = new ProjectState(trial.scope.folder);
  }

  async run(): Promise<PreparedPlan> {
    const draft = this.newDraft();
    const updates = await this.findUpdates(draft);
    if (updates.length > 0) await this.requireGoodStart();
    const { kept, isCutShort } = await narrowDown(
      updates,
      (chosen) => this.passes(chosen),
      (rest) => this.families(rest),
    );
    // The plan that was built is the one to apply.
    const prepared = afterTrial(this.context, this.plans.get(keyOf(kept)) ?? (await this.plan([])));
    const { plan } = prepared;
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
      plan: {
        ...plan,
        skipped: draft.notes.skipped,
        patchClashes: draft.notes.patchClashes,
        warnings: [...plan.warnings, ...this.unprovenWarnings(kept), ...(isCutShort ? [cutShort] : [])],
        trial: {
          file: this.files(),
          builds: this.builds,
          kept: kept.map(({ name }) => name),
          rejected,
        },
      },
    };
  }

  private newDraft(): Draft {
    return new Draft(this.context, this.trial.scope, this.job, this.from);
  }

  private files(): string {
    return [...new Set(this.trial.requests.map(({ file }) => this.shown(file)))].join(' + ');
  }

  private shown(file: string): string {
    return fromRoot(this.from.folder, file);
  }

  /** A repository that is gone holds up no other update. Where nothing could be found, its failure is the answer. */
  private async findUpdates(draft: Draft): Promise<Update[]> {
    const failures: HaftError[] = [];
    const { names } = this.trial.update;
    const skip = (error: HaftError) => failures.push(error);
    this.job.report?.('Looking for updates');
    const updates = await findUpdates(draft, names, names.length > 0 ? undefined : skip);
    if (failures[0] && updates.length === 0) throw failures[0];
    return updates;
  }

  private async requireGoodStart(): Promise<void> {
    const error = await this.build('Building with the present pins', this.from);
    if (!error) return;
    const place = error.place ? `${formatPlace({ ...error.place, file: this.shown(error.place.file) })}: ` : '';
    throw new HaftError(
      'does-not-build',
      `${this.files()} does not build to begin with, so no update was tried: ${place}${error.message}`,
      'Mend the build, then try the updates again.',
    );
  }

  private plan(updates: readonly Update[]): Promise<PreparedPlan> {
    return makePlan(
      this.newDraft(),
      async (draft) => `Update ${fewNames(await planUpdates(draft, updates, this.trial.update)) || 'libraries'}`,
    );
  }

  private async passes(updates: readonly Update[]): Promise<boolean> {
    const error = await this.plan(updates).then(
      (prepared) => {
        this.plans.set(keyOf(updates), prepared);
        return this.build(`Trying ${namesOf(updates)}`, prepared.to);
      },
      (cause): Problem => {
        if (this.job.signal.aborted || toFailure(cause).code === 'cancelled') throw cancelled();
        return { kind: 'error', message: toFailure(cause).message };
      },
    );
    if (error) this.errors.set(keyOf(updates), error);
    return !error;
  }

  private async build(step: string, state: ProjectState): Promise<Problem | undefined> {
    this.builds += 1;
    this.job.report?.(`Build ${this.builds}: ${step}`);
    this.job.log('step', step);
    let error: Problem | undefined;
    for (const request of this.trial.requests)
      error ??= firstError(await tryBuild(this.context, { ...this.trial, request, state }, this.job));
    this.job.log(error ? 'failure' : 'success', error ? 'That does not build' : 'That builds');
    return error;
  }

  /** Each library with those of its dependencies, and with those of its dependents, that are among `rest`. */
  private families(rest: readonly Update[]): Update[][] {
    const { pins } = this.from;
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
    const { scope, requests } = this.trial;
    const descriptions = requests.map((request) => describe(readingOf(scope, this.context.host.platform), request));
    const libraries = descriptions.flatMap((description) => description.libraries);
    const isProgram =
      descriptions.some((description) => description.isProgram) || requests.some(({ command }) => command);
    const added =
      this.plans.get(keyOf(kept))?.plan.changes.flatMap(({ name, neededBy }) => (neededBy ? name : [])) ?? [];
    const roots = [...libraries.map(({ name }) => name), ...added];
    const used = new Set(withDependencies(this.from.pins, roots).map(nameKey));
    const unused = kept.map(({ name }) => name).filter((name) => !used.has(nameKey(name)));
    if (unused.length === 0 || isProgram) return [];
    return [`${this.files()} does not use ${listWords(unused)}, so its build proves nothing there.`];
  }
}

/** Plans the updates with which the project still builds, and lists the others. It changes no pin. */
export const planTriedUpdates = (context: Context, trial: UpdateTrial, job: Job): Promise<PreparedPlan> =>
  new UpdateTrials(context, trial, job).run();
