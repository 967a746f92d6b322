import type { Failure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { hasPendingHooks, installKey } from '../../cache/pending-hooks';
import { hasScripts, type PinStatus, type Place } from '../../graph/pins/pin-status';

/** Whether a library that is on this machine has a script that has not run. */
export function hasUnrunScripts(scope: Place, { name, pin, root }: PinStatus): boolean {
  if (!pin || !root) return false;
  return (
    (hasScripts(pin) && hasPendingHooks(scope.layout, root)) || hasPendingHooks(scope.layout, installKey(scope, name))
  );
}

export const unrunScriptsWarning = (libraries: readonly PinStatus[]): Required<Failure> => ({
  code: 'script-skipped',
  message: `A script of ${listWords(libraries.map(({ name }) => name))} has not been run, so files that it makes may be missing.`,
  hint: 'Run `haft download`, or use the Health page, and allow the script.',
});
