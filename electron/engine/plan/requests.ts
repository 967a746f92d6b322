import type { ChangeRequest, Plan } from '../../../shared/contract/libraries';
import { endOfDay } from '../../../shared/days';
import { errorCode } from '../../../shared/errors';
import { count, listWords } from '../../../shared/format';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { projectFileName } from '../../../shared/project-file';
import { isShared } from '../graph/pins/link-path';
import { haxercName } from '../project/haxerc';
import type { Scope } from '../project/scope';
import { openScope, placeOf } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { oneSpelling } from '../system/paths';
import { planAddition } from './add';
import type { Drawing } from './apply';
import { planAndApply } from './apply';
import type { Draft } from './draft';
import { planHold, planUnhold } from './holds';
import { planImport } from './import';
import { keepPrivate } from './import/private';
import { planLink, planUnlink } from './link';
import { planLock } from './lock';
import { compilerAt } from './past';
import { planPatch, planUnpatch } from './patches';
import { missingPinWarnings, planRemoval } from './remove';
import { Resolver } from './resolver';
import { planRevert } from './revert';
import { planUndo } from './undo';
import { findUpdates, planUpdates } from './updates';
import { planUse } from './use';

export const fewNames = (names: readonly string[]): string =>
  names.length > 3 ? count(names.length, 'library', 'libraries') : listWords(names);

/** A search for versions has to build, so it lies above plans. */
export type DrawnRequest = Exclude<ChangeRequest, { kind: 'revive' }>;

async function drawRequest(draft: Draft, request: DrawnRequest): Promise<string> {
  const { context, scope, job } = draft;
  if ('before' in request && request.before !== undefined)
    draft.era = { time: endOfDay(request.before), isStrict: true };
  draft.marksClashes = 'marksClashes' in request && request.marksClashes;
  switch (request.kind) {
    case 'use':
      return planUse(draft, request.version, () =>
        changeProject(context, { folder: scope.folder, request }, { ...job, signal: context.tasks.untilClosed }),
      );
    case 'lock':
      await planLock(draft, request.trustCache);
      return 'Lock';
    case 'add':
      return `Add ${fewNames(await planAddition(draft, request))}`;
    case 'update':
      if (draft.era && request.names.length === 0 && haxeVersionKind(scope.version) === 'release') {
        const { version, reason } = await compilerAt(context, draft.era.time, job.signal);
        draft.setHaxe(version, scope.resolveLibs, reason);
      }
      return `Update ${fewNames(await planUpdates(draft, await findUpdates(draft, request.names), request)) || 'libraries'}`;
    case 'remove':
      planRemoval(draft, request.names, request);
      return `Remove ${fewNames(request.names)}`;
    case 'link': {
      const { name, dependencies } = await planLink(draft, request);
      if (!request.flat) await new Resolver(draft, request).resolve(dependencies);
      if (draft.changes(name) && !isShared(context.host, scope.folder, request.path))
        draft.notes.warnings.push(`The pin of ${name} then names a folder on this machine. Do not commit it.`);
      return `Link ${name}`;
    }
    case 'unlink':
      await planUnlink(draft, request.name);
      return `Unlink ${request.name}`;
    case 'hold':
      if (!draft.from.bytes(projectFileName)) await keepPrivate(draft, projectFileName);
      return `Hold ${planHold(draft, request.name, request.range)}`;
    case 'unhold':
      planUnhold(draft, request.name);
      return `Stop holding ${request.name}`;
    case 'patch':
      return `Patch ${await planPatch(draft, request)}`;
    case 'unpatch':
      return `Unpatch ${await planUnpatch(draft, request.name, request.files)}`;
    case 'import':
      await planImport(draft, request);
      return request.isSync ? 'Sync the import' : 'Import libraries';
    case 'revert':
      await planRevert(draft, request.ref, request.names);
      return `Revert ${fewNames(request.names?.map((name) => (name === haxercName ? 'Haxe' : name)) ?? ['all pins'])}`;
    case 'undo':
      return planUndo(draft, request.id);
  }
}

export const drawingOf =
  (request: DrawnRequest): Drawing =>
  async (draft) => {
    const title = await drawRequest(draft, request);
    if (['remove', 'revert', 'unlink', 'undo'].includes(request.kind) && draft.state.bytes(haxercName))
      draft.notes.warnings.push(...missingPinWarnings(draft));
    return title;
  };

/** The scope of a folder that has no .haxerc yet. */
export const blankScope = (context: Context, folder: string): Scope => ({
  ...placeOf(context, oneSpelling(folder)),
  isGlobal: false,
  version: 'stable',
  resolveLibs: 'scoped',
});

/** The scope for a change. Some write a .haxerc, and so work where that is absent, or even broken. */
export function scopeForChange(context: Context, folder: string, { kind }: Pick<ChangeRequest, 'kind'>): Scope {
  try {
    return openScope(context.host, folder);
  } catch (error) {
    if (
      ['revert', 'undo', 'use'].includes(kind) ||
      (['import', 'revive'].includes(kind) && errorCode(error) === 'no-project')
    )
      return blankScope(context, folder);
    throw error;
  }
}

/** Plans a request and applies it. */
export function changeProject(
  context: Context,
  change: { folder: string; request: DrawnRequest; onPlan?(plan: Plan): void },
  job: Job,
) {
  const { folder, request, onPlan } = change;
  return planAndApply(context, () => scopeForChange(context, folder, request), drawingOf(request), job, onPlan);
}
