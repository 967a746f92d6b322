import type { Trial } from '../../../shared/contract/builds';
import { splitWords } from '../../../shared/words';
import type { BuilderOptions, Order } from '../build/builder';
import { Builder } from '../build/builder';
import { choicesOf } from '../build/choice/choices';
import { chosenRequest, chosenTargets } from '../build/choice/plan';
import type { VersionTrials } from '../build/trials/versions';
import { tryVersions } from '../build/trials/versions';
import { toolOf } from '../formats';
import type { BuildFile } from '../formats/description';
import { withPlugins } from '../plugins/build-hooks';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';

export { changeChoices, choicesOf } from '../build/choice/choices';
export { allBuildFiles, findBuildFile, namedBuildFile, severalMatches } from '../build/choice/modes';
export { describePlan } from '../build/choice/plan';
export { detectEditor, openInEditor } from '../build/results/editor';
export { logOfBuild, recentBuilds } from '../build/results/history';

/** It builds, runs and watches one project, with its plugins around each build. */
export const createBuilder = (context: Context, options: Omit<BuilderOptions, 'withPlugins'>): Builder =>
  new Builder(context, { ...options, withPlugins });

/** A build with all that the user has chosen for this project. */
export function chosenOrder(context: Context, scope: Scope, found: BuildFile): Omit<Order, 'action'> {
  const runTarget = chosenTargets(context, scope, found).activeTarget;
  return {
    ...chosenRequest(context, scope, found),
    runTarget,
    runArguments: splitWords(choicesOf(scope).runArguments),
  };
}

/** A build as it is given. Only where that leaves a target open does the user's choice count. */
export function givenOrder(context: Context, scope: Scope, given: Order): Order {
  const chosen = toolOf(given.file) || given.action === 'run' ? chosenTargets(context, scope, given) : undefined;
  return { ...given, target: given.target ?? (toolOf(given.file) && chosen?.target), runTarget: chosen?.activeTarget };
}

/** Builds with each of these versions of Haxe. */
export const compareVersionsOf = (
  context: Context,
  builder: Builder,
  trials: Omit<VersionTrials, 'wrap'>,
): Promise<Trial[]> => builder.runTrials((job, wrap) => tryVersions(context, { ...trials, wrap }, job));
