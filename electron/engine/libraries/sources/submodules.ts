import { join } from 'node:path';
import { during } from '../../../../shared/errors';
import type { Context } from '../../project/context';
import { isFile } from '../../system/paths';
import { readText } from '../../system/text';
import type { FetchRequest } from './driver';
import { git } from './git';

/** A host's archive leaves submodules empty, so a library that has any is fetched again through git. */
export async function withSubmodules(
  context: Context,
  root: string,
  origin: { url: string; ref?: string },
  request: FetchRequest,
): Promise<string> {
  const list = join(root, '.gitmodules');
  if (!isFile(list) || !/^\s*path\s*=/m.test(readText(list) ?? '')) return root;
  try {
    return await git.fetch(context, { kind: 'git', ...origin }, request);
  } catch (error) {
    request.progress.signal.throwIfAborted();
    // lix never fetches them, so pins that work with lix must work without them.
    const { message } = during(`The submodules of ${origin.url} are left empty`, error);
    context.events.emit('warning', {
      code: 'submodules',
      message,
      hint: 'If the library needs them, mend the cause, delete the library with `haft cache delete NAME`, and download it again.',
    });
    return root;
  }
}
