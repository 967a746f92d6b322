import type { ChangeRequest } from '../../../shared/contract/libraries';
import { HaftError } from '../../../shared/errors';
import { parseSource } from '../../../shared/pins/source';
import type { LockableArtifact } from '../../engine/cache/artifact';
import { change } from '../../engine/operations/changes';
import { download, downloadLibrary } from '../../engine/operations/downloads';
import { lendTokens, pathFromProject, runChange } from '../changes';
import { printFailure } from '../output/terminal';
import type { LixCall } from './call';
import { wrongUse } from './call';

async function changePins(call: LixCall, request: ChangeRequest): Promise<void> {
  const { context, job, flags } = call;
  const { isGlobal, folder } = call.scope();
  if (isGlobal && !flags.global) {
    const hint = 'Run `lix scope create` to make this folder a project, or add --global.';
    throw new HaftError('global-scope', 'There is no project here, so this would change the global scope.', hint);
  }
  await (flags.silent ? change(context, { folder, request }, job) : runChange(call, request, { folder }));
}

/** Puts a library in the cache, or with `--force` puts it there again. */
function fetchAddress(call: LixCall, address: string, options: { into?: string; isReleased?: boolean }) {
  const { context, job, flags } = call;
  if (!address.includes(':'))
    throw new HaftError('usage', `${address} is not an address.`, `Did you mean haxelib:${address}?`);
  lendTokens(call, flags, [address]);
  const typed = parseSource(address);
  const source = typed.kind === 'haxelib' ? { ...typed, registry: typed.registry ?? flags.haxelibUrl } : typed;
  return downloadLibrary(context, { project: call.scope().folder, source, replaces: flags.force, ...options }, job);
}

export async function install(call: LixCall, [address = '', keyword, as, surplus]: string[]): Promise<void> {
  if (surplus !== undefined || (keyword !== undefined && (keyword !== 'as' || !as)))
    throw wrongUse('install URL [as NAME[#VERSION]]');
  const { flat, force, haxelibUrl } = call.flags;
  if (force || !address.includes(':')) await fetchAddress(call, address, {});
  else lendTokens(call, call.flags, [address]);
  await changePins(call, { kind: 'add', libraries: [{ source: address, as }], flat, registry: haxelibUrl });
}

export function develop(call: LixCall, [name, typed, surplus]: string[]): Promise<void> {
  if (!name || !typed || surplus !== undefined) throw wrongUse('dev NAME PATH');
  return changePins(call, {
    kind: 'link',
    name,
    path: pathFromProject(call.scope().folder, call.cwd, typed),
    flat: true,
  });
}

/** `lix download URL [into FOLDER]`, which is what a pin's `@install` line says. */
export async function downloadOne(call: LixCall, [address = '', keyword, folder, surplus]: string[]): Promise<void> {
  if (surplus !== undefined || (keyword !== undefined && (!['into', 'as'].includes(keyword) || !folder)))
    throw wrongUse('download URL [into FOLDER]');
  const into = keyword === 'as' ? folder?.replace('#', '/') : folder;
  const copy = await fetchAddress(call, address, { into, isReleased: true });
  if (into === undefined) call.say(`It is in ${copy.folder}.`);
  else if (!copy.fresh && keyword === 'into') call.say(`It is already in ${copy.folder}.`);
  else if (!copy.fresh)
    throw new HaftError('folder-exists', `${copy.folder} already exists.`, 'Write `into` for `as`, or add --force.');
}

export async function downloadEverything(call: LixCall): Promise<number> {
  const { context, job, flags } = call;
  lendTokens(call, flags);
  const replaces = ({ lockable }: LockableArtifact) => lockable.kind !== 'neko' && lockable.owner === undefined;
  const { failures } = await download(
    context,
    { scope: call.scope(), replaces: flags.force ? replaces : undefined },
    job,
  );
  for (const failure of failures) printFailure(failure);
  return failures.length > 0 ? 1 : 0;
}
