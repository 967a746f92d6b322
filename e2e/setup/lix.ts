import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import spawn from 'cross-spawn';
import { expectedPlatformWord } from '../../electron/engine/toolchain/platforms';
import type { Sandbox } from '../support/sandbox';
import { testCache } from './toolchains';

const lixFolder = join(testCache, 'haft-lix-16.0.2');

export const lixScript = (name: 'lix' | 'haxeshim' | 'haxelibshim'): string =>
  join(lixFolder, 'node_modules', 'lix', 'bin', `${name}.js`);

/** Installs real lix outside the checkout, where its `haxe` cannot shadow anything. */
export function obtainLix(): void {
  if (existsSync(lixScript('lix'))) return;
  mkdirSync(lixFolder, { recursive: true });
  writeFileSync(join(lixFolder, 'package.json'), '{}');
  const args = ['install', '--prefix', lixFolder, '--ignore-scripts', '--no-audit', '--no-fund', 'lix@16.0.2'];
  if (spawn.sync('npm', args, { cwd: lixFolder, stdio: 'inherit' }).status !== 0)
    throw new Error('Could not install lix, which the tests compare Haft with.');
}

/** The variables under which lix runs in a sandbox, with its requests sent to the mirror. */
export function lixEnvironment(sandbox: Sandbox): Record<string, string> {
  // lix would otherwise fetch its one Neko.
  mkdirSync(join(sandbox.haxeRoot, 'neko', 'versions', `2.4.0-${expectedPlatformWord(process, '4.3.6')}`), {
    recursive: true,
  });
  return {
    PATH: [join(lixFolder, 'node_modules', '.bin'), sandbox.env.PATH].join(delimiter),
    NODE_OPTIONS: `--require ${JSON.stringify(fileURLToPath(new URL('lix-through-mirror.cjs', import.meta.url)))}`,
    GIT_CONFIG_COUNT: '1',
    GIT_CONFIG_KEY_0: `url.${sandbox.mirror.url}/.insteadOf`,
    GIT_CONFIG_VALUE_0: 'https://',
  };
}
