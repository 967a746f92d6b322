import { commandLine } from '../../../../shared/command-line';
import type { Advice } from '../../../../shared/contract/builds';
import type { Failure } from '../../../../shared/errors';
import { orElse } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { isLinked, nameKey } from '../../../../shared/pins/pin';
import { pinsOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import { isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import type { PinStatus } from './pin-status';
import { manifestFolderAbove, manifestOf, statusesOf } from './pin-status';

/** The dependencies that a linked library's manifest has gained since it was linked. */
function newDependenciesOf(status: PinStatus): string[] {
  const listed = Object.keys((status.state === 'linked' && manifestOf(status)?.dependencies) || {});
  const known = [status.name, ...(status.pin?.dependencies ?? []).map(({ name }) => name)].map(nameKey);
  return listed.filter((name) => !known.includes(nameKey(name)));
}

export function newDependencyAdvice(project: string, status: PinStatus): Advice | undefined {
  const names = newDependenciesOf(status);
  const folder = names.length > 0 && manifestFolderAbove(status.classPaths[0] ?? '');
  if (!folder) return undefined;
  const path = isInside(project, folder) ? fromRoot(project, folder) || '.' : folder;
  return {
    code: 'new-dependency',
    message: `${status.name} now needs ${listWords(names)}, which its pin does not bring.`,
    hint: `Run ${commandLine('haft link', status.name, path)} in ${project}.`,
    cure: { title: `Pin ${listWords(names)}`, request: { kind: 'link', name: status.name, path } },
  };
}

export function newDependencyWarnings(scope: Scope, names: readonly string[]): Failure[] {
  const pins = pinsOf(scope);
  const isLink = (name: string) => orElse(() => [pins.get(name) ?? []].flat().some(isLinked), false);
  const linked = statusesOf(scope, names.filter(isLink));
  return linked.flatMap((status) => newDependencyAdvice(scope.folder, status) ?? []);
}
