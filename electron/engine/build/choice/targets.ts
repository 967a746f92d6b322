import type { BuildPlan } from '../../../../shared/contract/builds';
import { describe, toolOf } from '../../formats';
import type { BuildFile } from '../../formats/description';
import { readingOf } from '../../graph/pins/reading';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { fromRoot } from '../../system/shown-path';
import { choicesOf } from './choices';

type Targets = Pick<BuildPlan, 'targets' | 'target' | 'activeTarget'>;

/** A file's targets with the user's choices among them. A choice that the file no longer has is passed over. */
export function chosenTargets({ host }: Context, scope: Scope, found: BuildFile): Targets {
  const choices = choicesOf(scope);
  const key = fromRoot(scope.folder, found.file);
  const { targets, markedTarget } = describe(readingOf(scope, host.platform), {
    file: found.file,
    cwd: found.cwd,
  });
  if (toolOf(found.file)) {
    const target = choices.targets[key] || targets[0];
    return { targets: [...new Set([...targets, target ?? ''])], target, activeTarget: target };
  }
  const known = (name: string | undefined) => targets.find((target) => target === name);
  const activeTarget = known(choices.activeTargets[key]) ?? markedTarget ?? targets[0];
  return { targets, target: known(choices.targets[key]), activeTarget };
}
