import { during } from '../../../shared/errors';
import type { Context } from '../storage/context';
import type { FetchRequest } from './driver';
import { git, lfsLeftOut } from './git';
import { lfsPointersIn, submodulesOf } from './missing-parts';

/** A host's archive leaves out submodules and often LFS files, so a library that has any is fetched again through git. */
export async function completeArchive(
  context: Context,
  root: string,
  origin: { url: string; ref?: string },
  request: FetchRequest,
): Promise<string> {
  const pointers = lfsPointersIn(root);
  const hasSubmodules = submodulesOf(root).length > 0;
  if (!hasSubmodules && pointers.length === 0) return root;
  try {
    return await git.fetch(context, { kind: 'git', ...origin }, request);
  } catch (error) {
    request.progress.signal.throwIfAborted();
    const what = hasSubmodules ? `The submodules of ${origin.url} are left empty` : lfsLeftOut(origin.url, pointers);
    request.onIncomplete(during(what, error).message);
    return root;
  }
}
