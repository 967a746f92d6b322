import { isAbsolute, relative, resolve } from 'node:path';
import type { ChangeRequest } from '../../../shared/contract/libraries';
import { HaftError } from '../../../shared/errors';
import { parseSource, type Source } from '../../../shared/pins/source';
import { cacheFolder } from '../../engine/cache/cache-folder';
import { fetchAgain } from '../../engine/cache/fetch-again';
import { installLibrary, lockedSource } from '../../engine/cache/install-library';
import { downloadTitle, obtainLibrary } from '../../engine/cache/obtain';
import { isCached } from '../../engine/cache/origin';
import { pinStatuses } from '../../engine/graph/pins/pin-status';
import { downloadAll } from '../../engine/install/download-all';
import { makePlan } from '../../engine/plan';
import { applyPlan } from '../../engine/plan/apply';
import { driverOf } from '../../engine/sources';
import { withoutCredentials } from '../../engine/sources/credentials';
import { withForwardSlashes } from '../../engine/system/paths';
import { locateCompiler } from '../../engine/toolchain/locate';
import { runChange } from '../actions/change';
import { lendTokens } from '../commands/libraries';
import { printFailure } from '../output/terminal';
import { type LixCall, wrongUse } from './call';
import { forcedCompiler } from './versions';

async function change(call: LixCall, request: ChangeRequest): Promise<void> {
  const { context, job, flags } = call;
  const scope = call.scope();
  if (scope.isGlobal && !flags.global) {
    const hint = 'Run `lix scope create` to make this folder a project, or add --global.';
    throw new HaftError('global-scope', 'There is no project here, so this would change the global scope.', hint);
  }
  if (!flags.silent) return void (await runChange(call, request, { scope }));
  const prepared = await makePlan(context, scope, request, job.signal);
  await applyPlan(context, prepared, job, { runHooks: await context.allowHooks(prepared.plan.hooks, job.signal) });
}

function sourceOf(call: LixCall, address: string): Source {
  if (!address.includes(':'))
    throw new HaftError('usage', `${address} is not an address.`, `Did you mean haxelib:${address}?`);
  lendTokens(call, call.flags, [address]);
  const source = withoutCredentials(call.context, parseSource(address));
  return source.kind === 'haxelib' ? { ...source, registry: source.registry ?? call.flags.haxelibUrl } : source;
}

async function obtain({ context, job, flags, scope }: LixCall, wanted: Source): Promise<string> {
  const startedAt = new Set(context.tasks.list().map(({ id }) => id));
  const { source, into, root } = await obtainLibrary(context, wanted, job.signal, scope().folder);
  const wasCached = context.tasks.list().every(({ id }) => startedAt.has(id));
  const expected = lockedSource(context.host.env, scope().folder, source);
  const again = { source, into, expected, replaces: true, title: downloadTitle(source), signal: job.signal };
  if (flags.force && wasCached) await installLibrary(context, again);
  return root;
}

export async function install(call: LixCall, [address = '', keyword, as, surplus]: string[]): Promise<void> {
  if (surplus !== undefined || (keyword !== undefined && (keyword !== 'as' || !as)))
    throw wrongUse('install URL [as NAME[#VERSION]]');
  const source = sourceOf(call, address);
  const { flat, force, haxelibUrl } = call.flags;
  if (force) await obtain(call, source);
  await change(call, { kind: 'add', libraries: [{ source: address, as }], flat, registry: haxelibUrl });
}

export function develop(call: LixCall, [name, typed, surplus]: string[]): Promise<void> {
  if (!name || !typed || surplus !== undefined) throw wrongUse('dev NAME PATH');
  const { folder } = call.scope();
  const path =
    isAbsolute(typed) || folder === call.cwd ? typed : withForwardSlashes(relative(folder, resolve(call.cwd, typed)));
  return change(call, { kind: 'link', name, path: path || '.', flat: true });
}

/** `lix download URL [into FOLDER]`, which is what a pin's `@install` line says. */
export async function downloadOne(call: LixCall, [address = '', keyword, folder, surplus]: string[]): Promise<void> {
  const { context, job, flags } = call;
  if (surplus !== undefined || (keyword !== undefined && (!['into', 'as'].includes(keyword) || !folder)))
    throw wrongUse('download URL [into FOLDER]');
  const wanted = sourceOf(call, address);
  if (folder === undefined) return call.say(`It is in ${await obtain(call, wanted)}.`);
  const into = keyword === 'as' ? folder.replace('#', '/') : folder;
  const root = cacheFolder(context.layout, into);
  if (isCached(context.layout, into, wanted) && !flags.force) {
    if (keyword === 'into') return call.say(`It is already in ${root}.`);
    throw new HaftError('folder-exists', `${root} already exists.`, 'Write `into` for `as`, or add --force.');
  }
  const source = await driverOf(wanted).pin(context, wanted, job.signal);
  const expected = lockedSource(context.host.env, call.scope().folder, wanted);
  await installLibrary(context, {
    source,
    into,
    expected,
    replaces: flags.force,
    title: downloadTitle(source),
    signal: job.signal,
  });
}

export async function downloadEverything(call: LixCall): Promise<number> {
  const { context, job, flags } = call;
  const scope = call.scope();
  lendTokens(call, flags);
  const libraries = flags.force ? pinStatuses(scope).flatMap(({ root }) => root ?? []) : [];
  const forced = [...forcedCompiler(call, locateCompiler(context.host, scope)), ...libraries];
  const { failures } = await fetchAgain(context, forced, () => downloadAll(context, scope, job));
  for (const failure of failures) printFailure(failure);
  return failures.length > 0 ? 1 : 0;
}
