import { join } from 'node:path';
import type { Tool } from '../graph/tools/unbuilt-tools';
import { ensureCompiler, ensureNeko } from '../install/toolchain';
import { haxercName } from '../project/haxerc';
import type { Scope } from '../project/scope';
import { isFile } from '../system/paths';
import { chooseVersion } from '../toolchain/choose-version';
import type { Operation } from './context';

export { hashLinkStatus } from '../build/run/hashlink';
export { chooseHashLink } from '../cache/hashlink';
export { haxeCatalog } from '../toolchain/catalog';
export { installedNightlies, installedReleases, locateCompiler } from '../toolchain/locate';

/** Downloads a scope's compiler, or another `version`, and gives the scope with it. No pin changes. */
export const downloadCompiler: Operation<{ scope: Scope; version?: string; replaces?: boolean }, Scope> = async (
  context,
  input,
  job,
) => {
  const { scope, version, replaces } = input;
  // Without a file, every call outside a project would ask haxe.org again.
  const isFirstUse = scope.isGlobal && !version && !isFile(join(scope.folder, haxercName));
  const settled = isFirstUse ? await (await import('../plan/use')).settleAlias(context, scope, job) : scope;
  const chosen = version ? await chooseVersion(context, scope.folder, version, job.signal) : settled.version;
  return ensureCompiler(context, { ...scope, version: chosen }, { signal: job.signal, replaces });
};

export const downloadNeko: Operation<Scope, unknown> = ensureNeko;

/** Compiles what a release of Lime or hxcpp would have brought. */
export const buildTools: Operation<{ scope: Scope; tool: Tool }, void> = async (context, { scope, tool }, job) => {
  const { prepareHxcpp, prepareLime } = await import('../build/drivers/source-tools');
  await (tool === 'lime' ? prepareLime : prepareHxcpp)(context, scope, job);
};
