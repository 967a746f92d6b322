import type { BuildPlan } from '../../../../shared/contract/builds';
import { choicesOf } from '../../../../shared/settings/builds';
import { splitWords } from '../../../../shared/words';
import type { Context } from '../../project/context';
import type { Scope } from '../../project/scope/scope';
import { buildKindOf } from '../../reader/build-files';
import { frameworkTargets } from '../frameworks/frameworks';
import { type BuildFile, type FoundBuildFile, fromRoot } from './modes';
import { type BuildRequest, describeTargets } from './targets';

type Targets = Pick<BuildPlan, 'targets' | 'target' | 'activeTarget'>;

/** A file's targets with the user's choices among them. A choice that the file no longer has is passed over. */
export function chosenTargets({ settings, host }: Context, scope: Scope, found: BuildFile): Targets {
  const choices = choicesOf(settings.read(), scope.folder);
  const key = fromRoot(scope.folder, found.file);
  const kind = buildKindOf(found.file) ?? 'hxml';
  if (kind !== 'hxml') {
    const targets = frameworkTargets(kind, host.platform);
    const target = choices.targets[key] || targets[0];
    return { targets: [...new Set([...targets, target ?? ''])], target, activeTarget: target };
  }
  try {
    const { names, active } = describeTargets(scope, found, choices.activeTargets[key]);
    return { targets: names, target: names.find((name) => name === choices.targets[key]), activeTarget: active };
  } catch {
    // Building it says what is wrong.
    return { targets: [] };
  }
}

export function describePlan(context: Context, scope: Scope, found: FoundBuildFile): BuildPlan {
  const shown = (path: string) => fromRoot(scope.folder, path);
  const chosen = chosenTargets(context, scope, found);
  return {
    ...chosen,
    file: shown(found.file),
    folder: shown(found.cwd),
    kind: buildKindOf(found.file) ?? 'hxml',
    matches: found.matches.length > 1 ? found.matches.map(shown) : [],
    mustAsk: found.mustAsk,
    hasNeko: (chosen.target ? [chosen.target] : chosen.targets).some((name) => name.startsWith('neko ')),
  };
}

/** A request with all that was chosen in the window. */
export function chosenRequest(context: Context, scope: Scope, { file, cwd }: BuildFile): BuildRequest {
  const { debug, extraArguments } = choicesOf(context.settings.read(), scope.folder);
  const { target } = chosenTargets(context, scope, { file, cwd });
  return { file, cwd, target, debug, extra: splitWords(extraArguments) };
}
