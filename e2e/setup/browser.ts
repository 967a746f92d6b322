import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { findProgram } from '../../electron/engine/system/find-program';
import { checkout } from '../support/places';
import { isDebian } from './toolchains';

export const systemChromium = (): string | undefined =>
  process.env.CHROMIUM_PATH || (isDebian ? findProgram(process, 'chromium') : undefined);

function aptInstall(packages: string[]): void {
  const [program = '', ...prefix] = process.getuid?.() === 0 ? ['apt-get'] : ['sudo', 'apt-get'];
  const options = { stdio: 'inherit' as const, env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  console.log(`Installing ${packages.join(', ')} for the tests`);
  execFileSync(program, [...prefix, '-qq', 'update'], options);
  execFileSync(program, [...prefix, '-qq', 'install', '--yes', ...packages], options);
}

/** Gets a browser, and on Debian the virtual display that Electron needs. */
export function obtainBrowser(): void {
  if (isDebian) {
    const programs = { chromium: 'chromium', xvfb: 'xvfb-run', xauth: 'xauth', git: 'git', openssl: 'openssl' };
    const missing = Object.entries(programs).filter(([, program]) => !findProgram(process, program));
    if (missing.length > 0) aptInstall(missing.map(([name]) => name));
  } else if (!systemChromium() && !existsSync(chromium.executablePath())) {
    execFileSync(
      process.execPath,
      [join(checkout, 'node_modules', '@playwright', 'test', 'cli.js'), 'install', 'chromium'],
      { stdio: 'inherit' },
    );
  }
}
