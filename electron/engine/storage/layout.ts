import { join, resolve } from 'node:path';
import type { Host } from '../system/host';
import { oneSpelling } from '../system/paths';

/** Where things are kept. All outside `haftHome` is shared with lix. */
export interface Layout {
  root: string;
  compilers: string;
  nekos: string;
  haxelibRepository: string;
  staging: string;
  cache: string;
  /** Haft's own records, locks and staging, inside the cache so that a rename never crosses volumes. */
  cacheRecords: string;
  /** The same for compilers and Nekos. */
  toolRecords: string;
  haftHome: string;
  /** One folder for each project. */
  projectRecords: string;
  /** Changes to projects that are under way, for putting back after a crash. */
  journals: string;
  /** The states that trial builds are using. */
  trials: string;
}

const place = (path: string) => oneSpelling(resolve(path));

export function layoutOf({ env, home, platform }: Pick<Host, 'env' | 'home' | 'platform'>): Layout {
  const appData = env.APPDATA || join(home, 'AppData', 'Roaming');
  const root = place(env.HAXE_ROOT || env.HAXESHIM_ROOT || join(platform === 'win32' ? appData : home, 'haxe'));
  const cache = place(env.HAXESHIM_LIBCACHE || env.HAXE_LIBCACHE || join(root, 'haxe_libraries'));
  const usualHome = {
    win32: join(appData, 'Haft'),
    darwin: join(home, 'Library', 'Application Support', 'Haft'),
  }[platform as string];
  const haftHome = place(env.HAFT_HOME || usualHome || join(env.XDG_CONFIG_HOME || join(home, '.config'), 'haft'));
  return {
    root,
    compilers: join(root, 'versions'),
    nekos: join(root, 'neko', 'versions'),
    haxelibRepository: join(root, 'haxelib'),
    staging: join(root, 'downloads'),
    cache,
    cacheRecords: join(cache, '.haft'),
    toolRecords: join(root, '.haft'),
    haftHome,
    projectRecords: join(haftHome, 'projects'),
    journals: join(haftHome, 'journals'),
    trials: join(haftHome, 'trials'),
  };
}
