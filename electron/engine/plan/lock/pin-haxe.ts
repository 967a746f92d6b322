import { haxercName, haxercWithVersion, type ResolveMode, writeHaxeVersion } from '../../project/haxerc';
import { lockFile } from '../../project/lock-file';
import type { Context } from '../../storage/context';
import { rememberProject } from '../../storage/known-projects';
import type { Job } from '../../system/job';
import { isFile } from '../../system/paths';

/** Pins a Haxe version. Under a lock that is a change like any other, which downloads what the lock must learn. */
export async function pinHaxe(
  context: Context,
  folder: string,
  version: string,
  job: Job,
  resolveLibs: ResolveMode = 'scoped',
): Promise<void> {
  const { host, layout } = context;
  rememberProject({ layout, folder });
  if (!isFile(lockFile(folder))) return writeHaxeVersion(folder, version, host.platform, resolveLibs);
  const [{ Draft }, { applyPlan }] = await Promise.all([import('../draft'), import('../apply')]);
  const draft = new Draft({ folder, layout, version, resolveLibs, env: host.env, isGlobal: false }, host.platform);
  draft.setFile(haxercName, haxercWithVersion(folder, version, resolveLibs));
  await applyPlan(context, draft.finish(`Use Haxe ${version}`), job, { runHooks: false });
}
