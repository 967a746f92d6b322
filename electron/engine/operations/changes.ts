import { resolve } from 'node:path';
import type { ChangeRequest, Plan } from '../../../shared/contract/libraries';
import type { LockOutcome } from '../../../shared/contract/lock';
import { failuresOf } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Builder } from '../build/builder';
import type { ChosenBuild } from '../build/order';
import type { ReviveOrder } from '../build/revive';
import { planTriedUpdates } from '../build/trials/updates';
import { leftOutOf } from '../install/lock/left-out';
import type { Drawing } from '../plan/apply';
import { applyPlan, makePlan, planAndApply } from '../plan/apply';
import type { PreparedPlan } from '../plan/draft';
import { Draft } from '../plan/draft';
import { undoableChange } from '../plan/history';
import { blankScope, changeProject, drawingOf, scopeForChange } from '../plan/requests';
import type { Haxerc } from '../project/haxerc';
import { haxercName } from '../project/haxerc';
import { lockFile } from '../project/lock-file';
import type { Scope } from '../project/scope';
import { stateOf } from '../project/state';
import type { Context } from '../storage/context';
import type { Operation } from './context';

export { scopeForChange } from '../plan/requests';
export { rootToImport } from '../plan/survey/root';

export interface ChangeInput {
  folder: string;
  request: ChangeRequest;
  /** The build that judges a revival, or an update that is to keep only what builds. */
  trial?: { builder: Builder; requests: [ChosenBuild, ...ChosenBuild[]]; onAttempts?: ReviveOrder['onAttempts'] };
  isDryRun?: boolean;
}

/** Plans a change. No file of the project is touched. */
export const previewChange: Operation<ChangeInput, PreparedPlan> = async (context, input, job) => {
  const { folder, request, trial, isDryRun } = input;
  const scope = scopeForChange(context, folder, request);
  if (request.kind === 'revive') {
    if (!trial) throw new Error('A revival needs a build.');
    const { planRevival } = await import('../build/revive');
    return trial.builder.runTrials(
      (own, wrap) =>
        planRevival(context, { ...trial, request: trial.requests[0], scope, wrap, isDryRun }, { ...job, ...own }),
      job.signal,
    );
  }
  if (request.kind !== 'update' || !trial) return makePlan(new Draft(context, scope, job), drawingOf(request));
  return trial.builder.runTrials(
    (own, wrap) =>
      planTriedUpdates(context, { scope, update: request, requests: trial.requests, wrap }, { ...job, ...own }),
    job.signal,
  );
};

/** Applies a preview that the user has approved, and gives the name by which it is undone. */
export const applyChange: Operation<{ prepared: PreparedPlan; mayRunScripts: boolean }, number | undefined> = (
  context,
  input,
  job,
) => applyPlan(context, input.prepared, job, input.mayRunScripts);

/** Plans a change, tells `onPlan`, and unless this is a dry run, applies it. */
export const change: Operation<ChangeInput & { onPlan?(plan: Plan): void }, Plan> = async (context, input, job) => {
  const { request } = input;
  if (!input.isDryRun && !input.trial && request.kind !== 'revive')
    return (await changeProject(context, { ...input, request }, job)).plan;
  const prepared = await previewChange(context, input, job);
  const { plan } = prepared;
  input.onPlan?.(plan);
  if (!input.isDryRun && !plan.revival?.failure)
    await applyPlan(
      context,
      prepared,
      job,
      plan.hooks.length > 0 && (await context.allowHooks(plan.hooks, job.signal)),
    );
  return plan;
};

export const lastChange = ({ layout }: Context, folder: string): string | undefined =>
  undoableChange({ layout, folder })?.title;

/** Downloads a Haxe version and pins it. A path that was typed in `cwd` is written as it counts from the project. */
export const pinHaxe: Operation<{ folder: string; version: string; cwd?: string }, string> = async (
  context,
  input,
  job,
) => {
  const { folder, cwd = folder } = input;
  const version =
    haxeVersionKind(input.version) === 'path' && cwd !== folder ? resolve(cwd, input.version) : input.version;
  const { to } = await changeProject(context, { folder, request: { kind: 'use', version } }, job);
  return to.haxerc?.version ?? version;
};

/** Writes a folder's .haxerc as it is given, or without one deletes it. */
export const setHaxerc: Operation<{ folder: string; haxerc?: Haxerc }, unknown> = (
  context,
  { folder, haxerc },
  job,
) => {
  const draw: Drawing = (draft) => {
    if (haxerc) draft.setHaxe(haxerc.version, haxerc.resolveLibs);
    else draft.setFile(haxercName, null);
    return `${haxerc ? 'Create' : 'Delete'} the scope`;
  };
  return planAndApply(context, () => blankScope(context, folder), draw, job);
};

/** Writes the lock, or brings it up to date. With any failure, nothing is written. */
export const lockProject: Operation<{ scope: Scope; trustCache?: boolean }, LockOutcome> = async (
  context,
  { scope, trustCache },
  job,
) => {
  const { folder } = scope;
  const outcome = {
    file: lockFile(folder),
    libraries: 0,
    isChanged: false,
    leftOut: leftOutOf(context, scope, stateOf(scope)),
    failures: [],
  };
  try {
    const { to, edits } = await changeProject(context, { folder, request: { kind: 'lock', trustCache } }, job);
    const libraries = to.lock?.filter(({ kind, owner }) => kind === 'library' && owner === undefined).length ?? 0;
    return { ...outcome, libraries, isChanged: edits.length > 0 };
  } catch (error) {
    return { ...outcome, failures: failuresOf(error) };
  }
};
