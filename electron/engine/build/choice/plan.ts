import type { BuildKind, BuildPlan } from '../../../../shared/contract/builds';
import { splitWords } from '../../../../shared/words';
import { describe, formatOf, toolOf } from '../../formats';
import type { BuildFile, BuildRequest } from '../../formats/description';
import { readingOf } from '../../graph/pins/reading';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { fromRoot } from '../../system/shown-path';
import { choicesOf } from './choices';
import type { FoundBuildFile } from './modes';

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

export function describePlan(context: Context, scope: Scope, found: FoundBuildFile): BuildPlan {
  const shown = (path: string) => fromRoot(scope.folder, path);
  const chosen = chosenTargets(context, scope, found);
  return {
    ...chosen,
    file: shown(found.file),
    folder: shown(found.cwd),
    kind: formatOf(found.file)?.kind as BuildKind,
    matches: found.matches.length > 1 ? found.matches.map(shown) : [],
    mustAsk: found.mustAsk,
    hasNeko: (chosen.target ? [chosen.target] : chosen.targets).some((name) => name.startsWith('neko ')),
  };
}

/** A request with all that was chosen in the window. */
export function chosenRequest(context: Context, scope: Scope, { file, cwd }: BuildFile): BuildRequest {
  const { debug, extraArguments } = choicesOf(scope);
  const { target } = chosenTargets(context, scope, { file, cwd });
  return { file, cwd, target, debug, extra: splitWords(extraArguments) };
}
