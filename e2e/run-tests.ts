import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { hasDisplay } from '../electron/cli/find-desktop';
import { findProgram } from '../electron/engine/system/find-program';
import { obtainBrowser } from './setup/browser';
import { obtainLix } from './setup/lix';
import { obtainToolchains } from './setup/toolchains';
import { canTestWindows } from './setup/windows';
import { checkout, corpusFolder, testElectron } from './support/places';

obtainBrowser();
obtainLix();
await obtainToolchains();

const xvfb = process.platform === 'linux' ? findProgram(process, 'xvfb-run') : undefined;
const canRunElectron = testElectron !== undefined && (xvfb !== undefined || hasDisplay(process));
const skips = [
  ...(canRunElectron
    ? []
    : [
        `the specs that need Electron itself (${testElectron ? 'no display' : 'no Electron binary'}); the window's other specs run in Chromium`,
      ]),
  ...(canTestWindows ? [] : ['the Windows tests (no Wine or no MinGW-w64; on Debian, run e2e/setup/wine.sh)']),
  ...(existsSync(corpusFolder) ? [] : [`the tests on real projects (no ${corpusFolder})`]),
];

function run([program = '', ...args]: string[]): boolean {
  const env = { ...process.env, HAFT_TEST_WINDOW: canRunElectron ? 'electron' : 'chromium' };
  return spawnSync(program, args, { cwd: checkout, stdio: 'inherit', env }).status === 0;
}

const tool = (...path: string[]) => [process.execPath, join(checkout, 'node_modules', ...path)];
const display = canRunElectron && xvfb ? [xvfb, '--auto-servernum', '--server-args=-screen 0 1920x1200x24'] : [];
const results = {
  Vitest: run([...tool('vitest', 'vitest.mjs'), 'run']),
  Playwright: run([...display, ...tool('@playwright', 'test', 'cli.js'), 'test']),
};

// The first one's result has long scrolled away.
for (const [name, hasPassed] of Object.entries(results)) console.log(`${name} ${hasPassed ? 'passed' : 'failed'}.`);
for (const skip of skips) console.log(`Skipped: ${skip}.`);
const isSkipForbidden = skips.length > 0 && process.env.HAFT_TEST_NO_SKIPS === '1';
if (isSkipForbidden) console.error('HAFT_TEST_NO_SKIPS is set, so a skip is a failure.');
process.exitCode = Object.values(results).includes(false) || isSkipForbidden ? 1 : 0;
