import { homedir } from 'node:os';
import { layoutOf } from '../engine/project/layout';
import { recoverTransactions } from '../engine/system/transaction';
import { isShimName, runShim } from './shims';
import { hasNothingToDownload } from './shims/nothing-missing';
import { writeError } from './shims/output';
import { isScriptName, runScript } from './shims/script';
import type { Shim } from './shims/shim';
import { exitCodeOfFailure } from './uncaught';

// Editors and build tools start the shims all the time, so this bundle holds only them. The rest is another bundle.
const loadRest = () => import('./rest');

async function main(args: string[]): Promise<number | undefined> {
  const [name = '', ...rest] = args;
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
    download: async (...request) => (await loadRest()).downloadForShim(...request),
  };
  // A build must not see pins that a killed Haft left half changed.
  recoverTransactions(layoutOf(shim.host).journals);
  if (isShimName(name)) return runShim(shim, name, rest);
  if (isScriptName(name)) return runScript(shim, name, rest);
  if (args.join(' ') === 'download' && hasNothingToDownload(shim)) {
    writeError('Nothing is missing.\n');
    return 0;
  }
  return (await loadRest()).runCommandLine(args);
}

main(process.argv.slice(2))
  .catch(exitCodeOfFailure)
  .then((exitCode) => {
    if (exitCode !== undefined) process.exitCode = exitCode;
  });
