import type { ConfigurationList, Trial } from '../../../shared/contract/builds';
import type { Configuration } from '../../../shared/project-file';
import { projectFileName } from '../../../shared/project-file';
import type { BuilderOptions } from '../build/builder';
import { Builder } from '../build/builder';
import { vsCodeConfigurations } from '../build/choice/vscode-configurations';
import type { VersionTrials } from '../build/trials/versions';
import { tryVersions } from '../build/trials/versions';
import type { Drawing } from '../plan/apply';
import { planAndApply } from '../plan/apply';
import { fewNames } from '../plan/requests';
import { withPlugins } from '../plugins/build-hooks';
import { changedProjectFile, readProjectFile } from '../project/project-file';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { JsonChange } from '../system/json-edit';
import type { Operation } from './context';

export { changeChoices, choicesOf } from '../build/choice/choices';
export { allBuildFiles, namedBuildFile, partsOf, severalMatches } from '../build/choice/modes';
export { describePlan, select, selectInWindow, withChosenTargets } from '../build/choice/select';
export { describeSelection, partOf } from '../build/order';
export { detectEditor, openInEditor } from '../build/results/editor';
export { logOfBuild, recentBuilds } from '../build/results/history';
export { inOrderOfOutputs, requireOwnOutputs } from '../build/side-by-side';
export { requireVersions } from '../build/trials/versions';
export { toolOf } from '../formats';

/** It builds, runs and watches one project, with its plugins around each build. */
export const createBuilder = (context: Context, options: Omit<BuilderOptions, 'withPlugins'>): Builder =>
  new Builder(context, { ...options, withPlugins });

/** The project's configurations, and those that it could take over from VS Code. */
export function listConfigurations(folder: string): ConfigurationList {
  return { shared: readProjectFile(folder).configurations ?? {}, offered: vsCodeConfigurations(folder) };
}

/** Writes configurations into haft.json, as a change that can be undone. `null` deletes one. */
export const saveConfigurations: Operation<
  { scope: Scope; configurations: Record<string, Configuration | null> },
  unknown
> = (context, { scope, configurations }, job) => {
  const changes = Object.entries(configurations).map(
    ([name, value]): JsonChange => [['configurations', name], value ?? undefined],
  );
  const draw: Drawing = (draft) => {
    draft.setFile(projectFileName, changedProjectFile(draft.state, changes));
    return `Change ${fewNames(Object.keys(configurations))} in ${projectFileName}`;
  };
  return planAndApply(context, () => scope, draw, job);
};

/** Builds with each of these versions of Haxe. */
export const compareVersionsOf = (
  context: Context,
  builder: Builder,
  trials: Omit<VersionTrials, 'wrap'>,
): Promise<Trial[]> => builder.runTrials((job, wrap) => tryVersions(context, { ...trials, wrap }, job));
