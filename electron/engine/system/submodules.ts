import { join } from 'node:path';
import { orElse } from '../../../shared/errors';
import { repositoryRoot } from './git-folder';
import { isFolder, isInside, namesIn } from './paths';
import { readText } from './text';

/** The folders of the submodules that a checkout has not fetched, in or above a folder. */
export function emptySubmodules(folder: string): string[] {
  const top = repositoryRoot(folder) ?? folder;
  const paths = orElse(() => readText(join(top, '.gitmodules')), '')?.matchAll(/^\s*path\s*=\s*(.+?)\s*$/gm) ?? [];
  return [...paths]
    .map(([, path = '']) => join(top, path))
    .filter((path) => isInside(top, path) && isFolder(path) && namesIn(path).length === 0);
}
