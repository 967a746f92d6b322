import { join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { nameKey } from '../../../../shared/pins/pin';
import { runHook } from '../../libraries/hooks/hooks';
import { pinStatuses } from '../../libraries/pins/pin-status';
import type { Context } from '../../project/context';
import type { Scope } from '../../project/scope/scope';
import type { Job } from '../../system/job';
import { isFile } from '../../system/paths';

/** hxcpp from git lacks its build tool, and would stop at a prompt that nobody sees. This offers the step instead. */
export async function prepareHxcpp(context: Context, scope: Scope, job: Job): Promise<void> {
  const status = pinStatuses(scope).find(({ name }) => nameKey(name) === 'hxcpp');
  const recipe = join('tools', 'hxcpp', 'compile.hxml');
  const root = [status?.root, ...(status?.classPaths ?? [])].find((folder) => folder && isFile(join(folder, recipe)));
  if (!root || isFile(join(root, 'hxcpp.n'))) return;
  const hook = { library: 'hxcpp', command: 'haxe compile.hxml', folder: join(root, 'tools', 'hxcpp') };
  job.log('warning', 'hxcpp came from its sources, so its build tool has to be compiled once.');
  if (await context.allowHooks([hook], job.signal)) return runHook(context, scope, hook, job);
  throw new HaftError(
    'hxcpp-unbuilt',
    `${root} has no hxcpp.n, so it cannot compile C++ yet.`,
    'Build again and allow the script, or pin a release, which has the tool built, with `haft add hxcpp`.',
  );
}
