import { rmdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Plan } from '../../../shared/contract/libraries';
import { during, errorCode, orElse } from '../../../shared/errors';
import { patchesFolderName } from '../../../shared/pins/patch';
import { pinFolderName } from '../../../shared/pins/pin';
import { hiddenForkWarnings } from '../graph/pins/hidden-forks';
import { repairArtifact } from '../install/inventory/damage';
import { runScripts } from '../install/scripts/due';
import { isUnderWay } from '../install/scripts/under-way';
import { ensureCompiler, ensureNeko } from '../install/toolchain';
import type { Scope } from '../project/scope';
import { ProjectState } from '../project/state';
import type { Context } from '../storage/context';
import { rememberProject } from '../storage/known-projects';
import { recordsOf } from '../storage/records';
import type { Job } from '../system/job';
import { withLock } from '../system/lock';
import { ancestors, isInside } from '../system/paths';
import type { FileEdit } from '../system/transaction';
import { recoverTransactions, staleEdit, transact } from '../system/transaction';
import type { PreparedPlan } from './draft';
import { Draft } from './draft';
import { recordChange } from './history';
import { leftHoldWarnings } from './holds';
import { keepLockInStep } from './lock';
import { carryPatches } from './patches/carry';
import { lostEditWarnings } from './patches/losses';
import { brokenVersionWarnings } from './standing-demands';

/** Draws a change on a draft, and gives its title. */
export type Drawing = (draft: Draft) => string | Promise<string>;

/** Works out what a change would do, to the lock too. It may fill the cache, since only a library's files name its dependencies. */
export async function makePlan(draft: Draft, draw: Drawing): Promise<PreparedPlan> {
  const title = await draw(draft);
  await carryPatches(draft);
  await keepLockInStep(draft);
  const prepared = draft.finish(title);
  const { changes } = prepared.plan;
  prepared.plan.warnings.push(
    ...brokenVersionWarnings(draft, changes),
    ...leftHoldWarnings(draft, changes),
    ...(await lostEditWarnings(draft, changes)),
  );
  const { pins } = draft.state;
  const forks = changes.some(({ kind }) => kind === 'added') ? hiddenForkWarnings(pins, pins.names()) : [];
  prepared.plan.warnings.push(...forks.map(({ message, hint }) => `${message} ${hint}`));
  return prepared;
}

/** A patch, and a library that was unpacked beside the pins, take their folders with them. */
function removeEmptiedFolders(project: string, edits: readonly FileEdit[]): void {
  const [patches, pins] = [join(project, patchesFolderName), join(project, pinFolderName)];
  const isOwn = (folder: string) => isInside(patches, folder) || (folder !== pins && isInside(pins, folder));
  for (const { file } of edits.filter(({ after }) => after === null))
    for (const folder of ancestors(dirname(file)).filter(isOwn)) orElse(() => rmdirSync(folder), undefined);
}

/**
 * Applies a plan, and only onto the state that it was planned from. A failing script, a full disk or a crash leaves the
 * project and its lock as they were. It gives the name by which the change is undone, if anything has changed.
 */
export async function applyPlan(context: Context, prepared: PreparedPlan, job: Job, mayRunScripts = false) {
  const { layout, host } = context;
  const { scope, from, to, edits, scripts, plan } = prepared;
  const lock = join(recordsOf(scope), 'plan.lock');
  const mayRun = mayRunScripts && plan.hooks.length > 0;
  const apply = () => {
    job.signal.throwIfAborted();
    recoverTransactions(layout.journals);
    const changed = from.differenceFrom(new ProjectState(scope.folder));
    if (changed) throw staleEdit(join(scope.folder, changed));
    return transact(layout.journals, edits, host.platform, async () => {
      // Scripts often call haxe or neko.
      const equipped = mayRun ? await ensureCompiler(context, { ...scope, ...to.haxerc }, job) : scope;
      if (mayRun) await ensureNeko(context, equipped, job);
      await runScripts(context, equipped, scripts, job, { mayRun, lock });
      return edits.length > 0 ? recordChange(prepared) : undefined;
    });
  };
  rememberProject(scope);
  // A script may change pins, while the Haft that runs it holds the lock and waits.
  const id = await (isUnderWay(host.env, lock) ? apply() : withLock(lock, apply, job));
  removeEmptiedFolders(scope.folder, edits);
  for (const artifact of prepared.restores)
    await repairArtifact(context, scope, artifact, job).catch((error) => {
      const { code, message } = during(
        `The patch is made, but the cache still has the edited ${artifact.title}`,
        error,
      );
      context.events.emit('warning', { code, message, hint: 'Run `haft doctor --fix` to download it again.' });
    });
  return id;
}

const mostPlans = 10;

/**
 * Plans a change and applies it, for a caller that approves no preview. If another program changes the project in
 * between, it is planned again. `scope` is asked each time.
 */
export async function planAndApply(
  context: Context,
  scope: () => Scope,
  draw: Drawing,
  job: Job,
  onPlan?: (plan: Plan) => void,
) {
  for (let plans = 1; ; plans++) {
    const prepared = await makePlan(new Draft(context, scope(), job), draw);
    const { plan, from } = prepared;
    if (plans < mostPlans && from.differenceFrom(new ProjectState(from.folder))) continue;
    onPlan?.(plan);
    try {
      const mayRun = plan.hooks.length > 0 && (await context.allowHooks(plan.hooks, job.signal));
      return { ...prepared, id: await applyPlan(context, prepared, job, mayRun) };
    } catch (error) {
      if (errorCode(error) !== 'stale-plan' || plans === mostPlans) throw error;
      job.log('step', 'The project has changed meanwhile, so this is planned again.');
    }
  }
}
