import type { LockOutcome } from '../../../../shared/contract/lock';
import type { Failure } from '../../../../shared/errors';
import { librariesOf } from '../../../../shared/graph/model';
import { isInProject } from '../../../../shared/pins/pin';
import { graphOf } from '../../graph/build';
import { pinStatuses } from '../../graph/pins/pin-status';
import { readingOf } from '../../graph/pins/reading';
import type { Scope } from '../../project/scope';
import type { ProjectState } from '../../project/state';
import type { Context } from '../../storage/context';
import { isReadable } from '../artifacts';

/** The libraries that have no download for Haft to verify, each with the reason. */
export function leftOutOf({ host }: Context, scope: Scope, project: ProjectState): LockOutcome['leftOut'] {
  const libraries =
    scope.resolveLibs === 'scoped' ? [] : librariesOf(graphOf(project, readingOf(scope, host.platform)));
  const fromHaxelib = libraries.filter(
    ({ state, isUnused }) => state === 'unpinned' || (scope.resolveLibs === 'haxelib' && !isUnused),
  );
  const pins = pinStatuses(scope, project.pins).flatMap(({ name, pin, state }) => {
    if (!pin || pin.install.some(({ kind }) => kind === 'download')) return [];
    if (pin.install.length > 0) return { name, reason: 'a shell command installs it' };
    if (pin.classPaths.length === 0) return [];
    const place = isInProject(pin) ? 'a folder of the project' : 'a folder on this machine';
    return { name, reason: state === 'ready' ? 'its pin names no source' : `it is linked to ${place}` };
  });
  return [...pins, ...fromHaxelib.map(({ name }) => ({ name, reason: 'the build takes it from haxelib' }))];
}

export const unreadablePins = (scope: Scope, state: ProjectState): Failure[] =>
  pinStatuses(scope, state.pins).flatMap((status) => (isReadable(status) ? [] : (status.problem ?? [])));
