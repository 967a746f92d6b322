import { posix } from 'node:path';
import { tarballOf } from '../mirror/archives';
import { appFiles, pinText } from './samples';
import type { Sandbox } from './sandbox';

/** A project that pins and uses `alpha` and `beta` 1.0.0. Each also has a 2.0.0. Its compiler is downloaded, not shared. */
export async function projectOfTwo(sandbox: Sandbox): Promise<string> {
  const names = ['alpha', 'beta'];
  for (const name of names) for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name, version });
  const pins = names.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, '1.0.0')]);
  return sandbox.project({ ...appFiles('4.3.6', names), ...Object.fromEntries(pins) });
}

/** Serves compilers and Nekos of three files, for a test that runs neither. Each archive holds its own name. */
export function serveTinyTools({ mirror }: Sandbox): void {
  for (const tool of ['haxe', 'neko']) {
    mirror.intercept(`/${tool}-`, (_, { path }) => ({
      body: tarballOf({ [`top/${tool}`]: '', [`top/${tool}.exe`]: '', 'top/std/Name.hx': posix.basename(path) }),
    }));
  }
}
