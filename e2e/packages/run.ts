import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { findProgram } from '../../electron/engine/system/find-program';
import { obtainBrowser } from '../setup/browser';
import { obtainToolchains } from '../setup/toolchains';
import { checkout, testElectron } from '../support/places';

function run(program: string, ...args: string[]): void {
  const { status } = spawnSync(program, args, { cwd: checkout, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

obtainBrowser();
await obtainToolchains();

const playwright = [join(checkout, 'node_modules/@playwright/test/cli.js'), 'test', '--config', 'e2e/packages'];
run(process.execPath, ...playwright, '--project', 'npm');

const xvfb = process.platform === 'linux' ? findProgram(process, 'xvfb-run') : undefined;
if (testElectron && xvfb) {
  run(process.execPath, '--import', 'tsx', 'build/package-folder.ts');
  run(
    xvfb,
    '--auto-servernum',
    '--server-args=-screen 0 1920x1200x24',
    process.execPath,
    ...playwright,
    '--project',
    'app',
  );
} else {
  console.log("Skipped: the packaged app (it needs Linux, Electron's binary and xvfb-run).");
  if (process.env.HAFT_TEST_NO_SKIPS === '1') process.exitCode = 1;
}
