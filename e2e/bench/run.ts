import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { hasDisplay } from '../../electron/cli/find-desktop';
import { findProgram } from '../../electron/engine/system/find-program';
import { obtainLix } from '../setup/lix';
import { obtainToolchains } from '../setup/toolchains';
import { testElectron } from '../support/places';
import { Sandbox } from '../support/sandbox';
import { atTenTimesTheSize, besideLix } from './commands';
import { besideUnzip } from './large-zips';
import { lockAndBundle } from './lock';
import { misses } from './measure';
import { reviving } from './revive';
import { besideHaxelib } from './tool-questions';
import { windowHeading, windowParts } from './window';

const xvfb = testElectron && !hasDisplay(process) ? findProgram(process, 'xvfb-run') : undefined;
if (xvfb) {
  const again = [
    '--auto-servernum',
    '--server-args=-screen 0 1920x1200x24',
    process.execPath,
    ...process.execArgv,
    ...process.argv.slice(1),
  ];
  process.exit(spawnSync(xvfb, again, { stdio: 'inherit' }).status ?? 1);
}

const chosen = process.argv.slice(2);

async function runParts(parts: Record<string, (sandbox: Sandbox) => Promise<void>>): Promise<void> {
  for (const [name, part] of Object.entries(parts)) {
    if (chosen.length > 0 && !chosen.includes(name)) continue;
    const sandbox = await Sandbox.create();
    sandbox.installHaxe('4.3.6');
    await part(sandbox).finally(() => sandbox.dispose());
  }
}

obtainLix();
await obtainToolchains();
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform}, Node ${process.versions.node}`,
);
await runParts({
  lix: besideLix,
  tool: besideHaxelib,
  zips: besideUnzip,
  lock: lockAndBundle,
  revive: reviving,
  scale: atTenTimesTheSize,
});
if (testElectron && process.platform === 'linux' && hasDisplay(process)) {
  windowHeading();
  await runParts(windowParts);
} else console.log("\nSkipped: the window's figures, which need Linux, Electron's binary and a display.");
console.log(misses.length > 0 ? `\nMissed: ${misses.join('; ')}` : '\nEvery target that was measured is met.');
process.exitCode = misses.length > 0 ? 1 : 0;
