import { homedir } from 'node:os';
import { missingIn } from '../engine/install/missing';
import { findProject } from '../engine/project/scope';
import { layoutOf } from '../engine/storage/layout';
import { migrateStorage } from '../engine/storage/migrate';
import { hasWindowsPaths, oneSpelling } from '../engine/system/paths';
import { recoverTransactions } from '../engine/system/transaction';
import { exitCodeOfFailure } from './output/uncaught';
import { isShimName, runShim } from './shims';
import { writeError } from './shims/output';
import { isScriptName, runScript } from './shims/script';
import type { Shim } from './shims/shim';

type LoadRest = () => typeof import('./rest');

async function dispatch(args: string[], loadRest: LoadRest): Promise<number | undefined> {
  const [name = '', ...rest] = args;
  let loaded: ReturnType<LoadRest> | undefined;
  const fullShim = () => {
    loaded ??= loadRest();
    return loaded.fullShim();
  };
  const shim: Shim = {
    cwd: process.cwd(),
    host: {
      env: process.env,
      home: homedir(),
      platform: process.platform,
      arch: process.arch,
      distFolder: __dirname,
      runtime: { executable: process.execPath, isElectron: process.versions.electron !== undefined },
    },
    download: async (...request) => (await fullShim()).download(...request),
    verify: async (...request) => (await fullShim()).verify(...request),
    haxelibRoute: async (given) => (await fullShim()).haxelibRoute(given),
  };
  const layout = layoutOf(shim.host);
  migrateStorage(layout);
  // A build must not see pins that a killed Haft left half changed.
  recoverTransactions(layout.journals);
  if (isShimName(name)) return runShim(shim, name, rest);
  if (isScriptName(name)) return runScript(shim, name, rest);
  const missing = args.join(' ') === 'download' && missingIn(shim.host, findProject(shim.host, shim.cwd));
  if (missing && !missing.toolchain && !missing.isUnverified && missing.pins.length + missing.skipped.length === 0) {
    writeError('Nothing is missing.\n');
    // Nothing is under way, and Node's orderly shutdown would be a fifth of this command's own time.
    process.exit(0);
  }
  return loadRest().runCommandLine(args);
}

/** The entry of the small bundle: it runs the shims and scripts itself, and hands any other command to the rest. */
export async function run(args: string[], loadRest: LoadRest): Promise<void> {
  if (hasWindowsPaths) process.chdir(oneSpelling(process.cwd()));
  const exitCode = await dispatch(args, loadRest).catch(exitCodeOfFailure);
  if (exitCode !== undefined) process.exitCode = exitCode;
}
