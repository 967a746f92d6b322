import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Policy } from '../cache/ensure';
import { ensureCompiler } from '../install/toolchain';
import type { Scope } from '../project/scope';
import { trialFolderOf } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { chooseVersion, resolveAlias } from '../toolchain/choose-version';
import type { Drawing } from './apply';
import { planAndApply } from './apply';
import type { Draft } from './draft';

/** Pins a Haxe version, once it has been downloaded: a failure leaves the old one in place. */
export async function planUse(draft: Draft, wanted: string, retry?: Policy['retry']): Promise<string> {
  const { context, scope, job } = draft;
  const version = await chooseVersion(context, scope.folder, wanted, job.signal);
  await ensureCompiler(context, { ...scope, version }, { signal: job.signal, retry });
  draft.setHaxe(version, scope.resolveLibs);
  return `Use Haxe ${version}`;
}

/** Gives the scope with the version that its alias stands for, and as lix does, writes that to its .haxerc. */
export async function settleAlias(context: Context, scope: Scope, job: Job): Promise<Scope> {
  if (haxeVersionKind(scope.version) !== 'alias') return scope;
  const { version, isCurrent } = await resolveAlias(context, scope.version, job.signal);
  const draw: Drawing = (draft) => {
    // Another Haft may have settled it, and a trial's alias is not the project's.
    if ((draft.from.haxerc?.version ?? scope.version) === scope.version) draft.setHaxe(version, scope.resolveLibs);
    return `Use Haxe ${version}`;
  };
  if (isCurrent && !trialFolderOf(scope)) await planAndApply(context, () => scope, draw, job);
  return { ...scope, version };
}
