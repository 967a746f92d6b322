import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findProgram } from '../../electron/engine/system/find-program';
import { namesIn } from '../../electron/engine/system/paths';
import { version } from '../../package.json';
import { obtainBrowser } from '../setup/browser';
import { obtainToolchains } from '../setup/toolchains';
import { checkout, testElectron } from '../support/places';

function run(program: string, ...args: string[]): void {
  const { status } = spawnSync(program, args, { cwd: checkout, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** A folder of links to the system's programs, less Node, which may be among them. */
function pathWithoutNode(folder: string): string {
  mkdirSync(folder);
  const programs = ['/bin', '/usr/bin'].flatMap((place) =>
    namesIn(place).map((name) => [name, join(place, name)] as const),
  );
  for (const [name, program] of new Map(programs))
    if (!/^node(js)?$/.test(name)) symlinkSync(program, join(folder, name));
  return folder;
}

obtainBrowser();
await obtainToolchains();

const playwright = [join(checkout, 'node_modules/@playwright/test/cli.js'), 'test', '--config', 'e2e/packages'];
run(process.execPath, ...playwright, '--project', 'npm');

const xvfb = process.platform === 'linux' ? findProgram(process, 'xvfb-run') : undefined;
if (testElectron && xvfb && findProgram(process, 'dpkg-deb')) {
  run(process.execPath, '--import', 'tsx', 'build/package.ts', 'deb');
  const scratch = mkdtempSync(join(tmpdir(), 'haft-deb-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  const deb = join('release', `Haft-${version}-linux-${process.arch === 'x64' ? 'amd64' : process.arch}.deb`);
  process.env.HAFT_TEST_DEB = join(scratch, 'root');
  run('dpkg-deb', '--extract', deb, process.env.HAFT_TEST_DEB);
  process.env.PATH = pathWithoutNode(join(scratch, 'bin'));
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
  console.log("Skipped: the deb (it needs Linux, Electron's binary, dpkg-deb and xvfb-run).");
  if (process.env.HAFT_TEST_NO_SKIPS === '1') process.exitCode = 1;
}
