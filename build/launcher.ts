import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const launcherSource = fileURLToPath(new URL('launchers/launcher.c', import.meta.url));
export const builtLauncher = launcherSource.replace(/\.c$/, '.exe');

// Without C's start-up code and a timestamp, it is small, and the same compiler always gives the same bytes.
const flags = '-std=c11 -Os -s -Wall -Wextra -Werror -nostdlib -e start -Wl,--no-insert-timestamp'.split(' ');
const libraries = ['-lkernel32', '-lmsvcrt', '-ladvapi32', '-liphlpapi'];

/** It is compiled into the launcher, which so tells what it was built from. */
export const sourceDigest = (): string =>
  createHash('sha256')
    .update(readFileSync(launcherSource))
    .update([...flags, ...libraries].join(' '))
    .digest('hex');

/** `compiler` is MinGW-w64's gcc. */
export function buildLauncher(compiler: string): void {
  const args = [...flags, `-DSOURCE_DIGEST="${sourceDigest()}"`, launcherSource, ...libraries, '-o', builtLauncher];
  execFileSync(compiler, args, { stdio: 'inherit' });
}
