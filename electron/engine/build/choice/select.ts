import { join, resolve } from 'node:path';
import type { BuildKind, BuildPlan } from '../../../../shared/contract/builds';
import { errorCode, HaftError, toFailure } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { didYouMean } from '../../../../shared/nearest';
import { projectFileName } from '../../../../shared/project-file';
import { formatOf, toolOf } from '../../formats';
import type { BuildFile } from '../../formats/description';
import { readProjectFile } from '../../project/project-file';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { isFolder } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import type { ChosenBuild } from '../order';
import { describeSelection, partOf, withConfiguration } from '../order';
import { choicesOf } from './choices';
import type { FoundBuildFile } from './modes';
import { findBuildFile, namedBuildFile, partsOf } from './modes';
import { chosenTargets } from './targets';

/** What the user has asked for. With none of these, the project's mode decides. */
export interface Asked {
  /** The folder that default mode searches from, and that `file` counts from. */
  start?: string;
  file?: string;
  configuration?: string;
  isAll?: boolean;
}

export type Selected = ChosenBuild & Partial<Pick<FoundBuildFile, 'matches' | 'mustAsk'>>;

/** A file that haft.json names under `key`. */
export function listedBuildFile(context: Context, project: string, file: string, key: string): BuildFile {
  try {
    return namedBuildFile(context, project, file.replaceAll('\\', '/'));
  } catch (error) {
    if (errorCode(error) !== 'no-build-file') throw error;
    throw new HaftError('bad-project-file', toFailure(error).message, `Correct \`${key}\` in ${projectFileName}.`);
  }
}

export function selectConfiguration(context: Context, project: string, name: string, start = project): Selected {
  const { configurations = {} } = readProjectFile(project);
  const configuration = Object.hasOwn(configurations, name) ? configurations[name] : undefined;
  if (!configuration) {
    const names = Object.keys(configurations);
    const hint =
      didYouMean(name, names) ??
      (names.length > 0 ? `Choose ${listWords(names, 'or')}.` : `Add it to ${projectFileName}.`);
    throw new HaftError('no-configuration', `${project} has no configuration named ${name}.`, hint);
  }
  const { file, command } = configuration;
  const cwd = configuration.cwd === undefined ? undefined : resolve(project, configuration.cwd.replaceAll('\\', '/'));
  if (cwd && !isFolder(cwd))
    throw new HaftError(
      'bad-cwd',
      `The configuration ${name} runs in ${cwd}, which is not a folder.`,
      `Correct its cwd in ${projectFileName}.`,
    );
  const found = command
    ? { file: join(project, projectFileName), cwd: project, command }
    : file
      ? listedBuildFile(context, project, file, `configurations.${name}.file`)
      : findBuildFile(context, project, start);
  const folder = (!toolOf(found.file) && cwd) || found.cwd;
  return withConfiguration(project, { ...found, cwd: folder, configuration: name }, configuration);
}

function selectAll(context: Context, project: string): Selected[] {
  const named = Object.entries(readProjectFile(project).configurations ?? {}).filter(([, { file }]) => file);
  const all =
    named.length > 0 ? named.map(([name]) => selectConfiguration(context, project, name)) : partsOf(context, project);
  const parts = all.map((one) => partOf(project, one));
  return all.length > 0 ? all.map((one) => ({ ...one, parts })) : [findBuildFile(context, project)];
}

/** What is to be built: one thing, or with `isAll` every part. */
export function select(
  context: Context,
  project: string,
  { start = project, file, configuration, isAll }: Asked,
): [Selected, ...Selected[]] {
  if (isAll) return selectAll(context, project) as [Selected];
  if (configuration) return [selectConfiguration(context, project, configuration, start)];
  if (file) return [namedBuildFile(context, project, file, start)];
  const choices = choicesOf({ layout: context.layout, folder: project });
  if (choices.mode === 'project' && choices.configuration)
    return [selectConfiguration(context, project, choices.configuration, start)];
  return [
    choices.mode === 'project' && choices.file
      ? namedBuildFile(context, project, choices.file)
      : findBuildFile(context, project, start),
  ];
}

/** With the targets that the user has chosen, where nothing else names one. Only the window narrows an hxml file so. */
export function withChosenTargets(context: Context, scope: Scope, selected: Selected, narrows = false): Selected {
  if (selected.command) return selected;
  const { target, activeTarget } = chosenTargets(context, scope, selected);
  const isChosen = toolOf(selected.file) || (narrows && !selected.configuration);
  return { ...selected, target: selected.target ?? (isChosen ? target : undefined), runTarget: activeTarget };
}

/** What the window builds, with all that was chosen there. */
export function selectInWindow(context: Context, scope: Scope, asked: Asked): [Selected, ...Selected[]] {
  const { mode, isAll, own } = choicesOf(scope);
  const all = select(context, scope.folder, { isAll: mode === 'project' && isAll && !asked.file, ...asked });
  return all.map((one) => withConfiguration(scope.folder, withChosenTargets(context, scope, one, true), own)) as [
    Selected,
  ];
}

export function describePlan(context: Context, scope: Scope, [first, ...others]: [Selected, ...Selected[]]): BuildPlan {
  const shown = (path: string) => fromRoot(scope.folder, path);
  const { matches = [], mustAsk = false, configuration, command } = first;
  const chosen = command ? { targets: [] } : chosenTargets(context, scope, first);
  const target = first.target ?? (configuration ? undefined : 'target' in chosen ? chosen.target : undefined);
  return {
    ...{ ...chosen, target, configuration, command, mustAsk },
    file: shown(first.file),
    folder: shown(first.cwd),
    kind: command ? 'command' : (formatOf(first.file)?.kind as BuildKind),
    flags: describeSelection(scope.folder, first).flags,
    parts: [first, ...others].map((one) => partOf(scope.folder, one)),
    matches: matches.length > 1 ? matches.map(shown) : [],
    hasNeko: (target ? [target] : chosen.targets).some((name) => name.startsWith('neko')),
  };
}
