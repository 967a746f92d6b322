import { dirname, join, resolve } from 'node:path';
import type { FolderListing } from '../../shared/contract/face';
import { HaftError } from '../../shared/errors';
import { nearestProject } from '../engine/operations/context';
import { isFolder, namesIn, withHome } from '../engine/system/paths';

/** For browser mode's folder picker, since a page cannot learn a path from the system's. */
export function listFolder(home: string, typed: string): FolderListing {
  const path = resolve(home, withHome({ home }, typed));
  if (!isFolder(path)) throw new HaftError('not-a-folder', `${path} is not a folder.`, 'Check the path.');
  const folders = namesIn(path)
    .filter((name) => !name.startsWith('.') && isFolder(join(path, name)))
    .sort((a, b) => a.localeCompare(b))
    .map((name) => ({
      name,
      path: join(path, name),
      isProject: nearestProject(join(path, name)) === join(path, name),
    }));
  return { path, parent: dirname(path) === path ? undefined : dirname(path), folders };
}
