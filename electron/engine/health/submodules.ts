import { listWords } from '../../../shared/format';
import type { Scope } from '../project/scope';
import { GitRemote } from '../sources/git-remote';
import type { Context } from '../storage/context';
import { repositoryRoot } from '../system/git-folder';
import type { Job } from '../system/job';
import { fromRoot } from '../system/shown-path';
import { emptySubmodules } from '../system/submodules';
import type { Observed } from './check';

export function checkSubmodules(context: Context, { folder }: Scope): Observed {
  const empty = emptySubmodules(folder).map((path) => fromRoot(folder, path));
  const cwd = repositoryRoot(folder);
  const message = `${listWords(empty)} ${empty.length > 1 ? 'are empty submodules' : 'is an empty submodule'}.`;
  // Naming the way to update keeps git from running one that the repository's own configuration names.
  const fix = ({ signal }: Job) =>
    new GitRemote(context, '', { cwd: cwd ?? folder, signal, isUsersCopy: true }).run([
      'submodule',
      'update',
      '--init',
      '--recursive',
      '--checkout',
    ]);
  const cure = cwd
    ? { hint: 'Run `git submodule update --init --recursive`.', repair: 'Fetch the submodules', fix }
    : { hint: 'An archive of a repository lacks them. Clone it with `haft clone` instead.' };
  return { summary: '', findings: [{ id: 'submodules', severity: 'warning', message, ...cure }] };
}
