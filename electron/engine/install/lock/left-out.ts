import type { LockOutcome } from '../../../../shared/contract/lock';
import type { Failure } from '../../../../shared/errors';
import { isInProject } from '../../../../shared/pins/pin';
import type { PinStatus } from '../../graph/pins/pin-status';
import { isReadable } from './subjects';

/** The pins that download nothing that Haft could vouch for, each with the reason. */
export function leftOutOf(pins: readonly PinStatus[]): LockOutcome['leftOut'] {
  return pins.flatMap(({ name, pin, state }) => {
    if (!pin || pin.install.some(({ kind }) => kind === 'download')) return [];
    if (pin.install.length > 0) return { name, reason: 'a shell command installs it' };
    if (pin.classPaths.length === 0) return [];
    const place = isInProject(pin) ? 'a folder of the project' : 'a folder on this machine';
    return { name, reason: state === 'ready' ? 'its pin names no source' : `it is linked to ${place}` };
  });
}

export const unreadablePins = (pins: readonly PinStatus[]): Failure[] =>
  pins.flatMap((status) => (isReadable(status) ? [] : (status.problem ?? [])));
