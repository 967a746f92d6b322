import { isAbsolute, join } from 'node:path';
import { type Host, pathFolders } from './host';
import { isFile } from './paths';

/** Every program of this name on PATH, in order. Relative entries are skipped: they would run a project's own files. */
export function findPrograms(host: Pick<Host, 'platform' | 'env'>, name: string): string[] {
  const endings = host.platform === 'win32' ? ['.exe', '.cmd', '.bat'] : [''];
  return pathFolders(host)
    .filter((folder) => isAbsolute(folder))
    .flatMap((folder) => endings.map((ending) => join(folder, name + ending)))
    .filter(isFile);
}

export const findProgram = (host: Pick<Host, 'platform' | 'env'>, name: string): string | undefined =>
  findPrograms(host, name)[0];
