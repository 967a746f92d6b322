import { HaftError } from '../../../shared/errors';
import type { PinStatus } from '../../engine/graph/pins/pin-status';
import { hasUnverified } from '../../engine/install/lock/verified';
import { unrunScriptsWarning, withUnrunScripts } from '../../engine/install/scripts/skipped';
import { projectVariable, type Scope } from '../../engine/project/scope';
import { printFailure } from '../output/terminal';
import { type Shim, unwrap } from './shim';

export function refuseMismatches(libraries: readonly PinStatus[]): void {
  for (const { mismatch } of libraries) if (mismatch) throw HaftError.from(mismatch);
}

/** Before a build: refuses a library that differs from the lock, and names a script that has not run. */
export async function verifyLibraries(shim: Shim, scope: Scope, libraries: readonly PinStatus[]): Promise<void> {
  if (libraries.length === 0) return;
  const unrun = withUnrunScripts(scope, libraries);
  // A Haft that started this one has said so, or is running that very script.
  if (unrun.length > 0 && !shim.isSilent && !shim.host.env[projectVariable])
    printFailure(unrunScriptsWarning(unrun), 'warning');
  if (hasUnverified(scope, libraries))
    unwrap(
      await shim.verify(
        scope,
        libraries.map(({ name }) => name),
      ),
    );
}
