import type { ChangeRequest } from '../../../shared/contract/libraries';
import { errorCode, HaftError } from '../../../shared/errors';
import { count, listWords } from '../../../shared/format';
import { lockName } from '../../../shared/lock';
import { isShared } from '../graph/pins/link-path';
import { lockFile } from '../project/lock-file';
import { openScope, type Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { isFile } from '../system/paths';
import { planAddition } from './add';
import { buildFileEditor } from './build-file';
import { Draft, type PreparedPlan } from './draft';
import { planImport } from './import';
import { planLink, planUnlink } from './link';
import { missingPinWarnings, planRemoval } from './remove';
import { Resolver } from './resolver';
import { planRevert, planUndo } from './revert';
import { brokenVersionWarnings } from './standing-demands';
import { demandsOfUpdates, findUpdates, type Update } from './update';

const few = (names: readonly string[]) =>
  names.length > 3 ? count(names.length, 'library', 'libraries') : listWords(names);

/** An update may come with its moves already found. */
type Request = ChangeRequest & { updates?: readonly Update[] };

/** Fills the draft, and gives its title. */
async function draw(context: Context, draft: Draft, request: Request, signal: AbortSignal): Promise<string> {
  if ('registry' in request && request.registry !== undefined && !/^https?:\/\/[^\s"]+$/.test(request.registry)) {
    throw new HaftError(
      'bad-address',
      'The haxelib server is not an http or https address.',
      'Write it as https://HOST/.',
    );
  }
  switch (request.kind) {
    case 'add': {
      const edit = request.buildFile ? buildFileEditor(draft, request.buildFile) : undefined;
      const names = await planAddition(context, draft, request, signal);
      edit?.(
        'gets',
        names.map((name) => draft.pin(name)?.name ?? name),
      );
      return `Add ${few(names)}`;
    }
    case 'update': {
      const updates = request.updates ?? (await findUpdates(context, draft, request.names, signal));
      const names = await new Resolver(context, draft, request, signal).resolve(demandsOfUpdates(draft, updates));
      return `Update ${few(names) || 'libraries'}`;
    }
    case 'remove':
      planRemoval(draft, request.names, request);
      return `Remove ${few(request.names)}`;
    case 'link': {
      const { name, dependencies } = await planLink(context, draft, request, signal);
      if (!request.flat) await new Resolver(context, draft, request, signal).resolve(dependencies);
      if (draft.changes(name) && !isShared(context.host, draft.scope.folder, request.path))
        draft.notes.warnings.push(`The pin of ${name} then names a folder on this machine. Do not commit it.`);
      return `Link ${name}`;
    }
    case 'unlink':
      await planUnlink(context, draft, request.name, signal);
      return `Unlink ${request.name}`;
    case 'import':
      await planImport(context, draft, request, signal);
      return request.isSync ? 'Sync the import' : 'Import libraries';
    case 'revert':
      await planRevert(context, draft, request.ref, request.names);
      return `Revert ${few(request.names?.map((name) => (name === '.haxerc' ? 'Haxe' : name)) ?? ['all pins'])}`;
    case 'undo': {
      const undone = planUndo(draft);
      const [, verb, change = `“${undone}”`] = /^(Undo|Redo) (.*)$/s.exec(undone) ?? [];
      return `${verb === 'Undo' ? 'Redo' : 'Undo'} ${change}`;
    }
  }
}

/** The scope for a change. Importing and reverting also work where .haxerc is absent, or for reverting, broken. */
export function scopeForChange(
  { host, layout }: Context,
  folder: string,
  { kind }: Pick<ChangeRequest, 'kind'>,
): Scope {
  try {
    return openScope(host, folder);
  } catch (error) {
    if (kind !== 'revert' && !(kind === 'import' && errorCode(error) === 'no-project')) throw error;
    return { folder, layout, env: host.env, isGlobal: false, version: 'stable', resolveLibs: 'scoped' };
  }
}

/** Works out what a request would change. It may fill the cache, since only a library's files name its dependencies. */
export async function makePlan(
  context: Context,
  scope: Scope,
  request: Request,
  signal: AbortSignal,
): Promise<PreparedPlan> {
  const draft = new Draft(scope, context.host.platform);
  const prepared = draft.finish(await draw(context, draft, request, signal));
  prepared.plan.warnings.push(...brokenVersionWarnings(draft, prepared.plan.changes));
  const { changes, haxe, files, warnings } = prepared.plan;
  if (['remove', 'revert', 'unlink'].includes(request.kind)) warnings.push(...missingPinWarnings(draft, prepared.plan));
  const isLockListed = files.some(({ path }) => path === lockName);
  if ((haxe || changes.length > 0) && !isLockListed && isFile(lockFile(scope.folder)))
    files.push({ path: lockName, note: 'is kept in step' });
  return prepared;
}
