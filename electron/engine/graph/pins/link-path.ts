import { isAbsolute, relative, resolve } from 'node:path';
import { repositoryRoot } from '../../system/git-folder';
import type { Host } from '../../system/host';
import { isInside, isReallyInside, realPath, withForwardSlashes } from '../../system/paths';

type Machine = Pick<Host, 'home' | 'env' | 'platform'>;

/** What a teammate gets with a project: its git repository, or else its folder. A repository of the whole home is not shared. */
export function sharedRoot({ home }: Machine, project: string): string {
  const top = repositoryRoot(project);
  return top && !isInside(top, home) ? top : project;
}

/** Whether a folder comes with the project on every machine. What haxelib keeps there does not. */
export const isShared = (host: Machine, project: string, path: string): boolean =>
  isReallyInside(sharedRoot(host, project), resolve(project, path)) && !/(^|[\\/])\.haxelib[\\/]/.test(path);

/** A linked folder as its pin spells it. Pins are committed, so none holds the path of the user's home. */
export function withoutHome(host: Machine, project: string, path: string): string {
  const folder = resolve(project, path);
  const from = (base: string) => withForwardSlashes(relative(realPath(base), realPath(folder))) || '.';
  if (isReallyInside(sharedRoot(host, project), folder)) return isAbsolute(path) ? from(project) : path;
  const isBeside = !isAbsolute(path) && isReallyInside(host.home, project);
  if (isBeside || !isReallyInside(host.home, folder)) return path;
  const variable = host.platform === 'win32' ? 'USERPROFILE' : 'HOME';
  return host.env[variable] ? `\${${variable}}/${from(host.home)}` : from(project);
}
