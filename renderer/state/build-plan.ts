import { create } from 'zustand';
import type { BuildPlan } from '../../shared/contract/builds';
import { type Failure, toFailure } from '../../shared/errors';
import { type BuildChoices, noChoices } from '../../shared/settings/builds';
import { call, on } from '../app/engine';
import { attempt } from '../app/notices';
import { useSettings } from '../app/settings';
import { chosenFile, useCode } from './open-files';
import { currentProject, useProjects } from './projects';

/** What Build would do in the current project, or why it could not. */
export const usePlan = create<{ project?: string; plan?: BuildPlan; failure?: Failure }>(() => ({}));

/** By project. They may be ahead of the engine's. */
const useAllChoices = create<Record<string, BuildChoices>>(() => ({}));

export const choicesIn = (project: string): BuildChoices => useAllChoices.getState()[project] ?? noChoices;
export const useChoices = (project: string): BuildChoices => useAllChoices((all) => all[project] ?? noChoices);

let lastChoice: Promise<unknown> = Promise.resolve();
let lastRefresh = lastChoice;
let requests = 0;

export async function refreshPlan(): Promise<void> {
  const request = ++requests;
  const { path: project, state } = currentProject() ?? {};
  if (project !== usePlan.getState().project || state !== 'ready') usePlan.setState({ project }, true);
  if (!project || state !== 'ready') return;
  const asked = lastChoice;
  const choices = await asked.then(() => call('build.choices', { project })).catch(() => undefined);
  if (choices && asked === lastChoice) useAllChoices.setState({ [project]: choices });
  const found = await call('build.plan', { project, viewing: chosenFile(project) }).then(
    (plan) => ({ plan }),
    (error) => ({ failure: toFailure(error) }),
  );
  if (request === requests) usePlan.setState({ project, ...found }, true);
}

/** Shows a choice at once, and saves it. */
export function choose(project: string, changes: Partial<BuildChoices>): Promise<unknown> {
  useAllChoices.setState({ [project]: { ...choicesIn(project), ...changes } });
  lastChoice = lastChoice.then(() => attempt(call('build.choose', { project, changes })));
  lastRefresh = refreshPlan();
  return lastRefresh;
}

/** Settles once the last choice is saved, so that a quick click after it acts on it. */
export const choicesSettled = (): Promise<unknown> => lastRefresh;

/** Project mode begins with the file that default mode was building, unless one was pinned before. */
export function setMode(project: string, mode: BuildChoices['mode']): Promise<unknown> {
  const held = choicesIn(project);
  const file = held.configuration || held.isAll ? undefined : held.file || usePlan.getState().plan?.file;
  return choose(project, mode === 'project' && file ? { mode, file } : { mode });
}

/** Debug is one of the user's own flags. */
export const setDebug = (project: string, isOn: boolean): Promise<unknown> =>
  choose(project, { own: { ...choicesIn(project).own, debug: isOn || undefined } });

export function followPlan(): void {
  let seen: unknown[] = [];
  const check = () => {
    const project = currentProject();
    const { saved } = useSettings.getState();
    const rules = JSON.stringify([saved.buildPatterns, saved.severalBuildFiles]);
    const now = [project, project && chosenFile(project.path), rules];
    if (now.some((value, index) => value !== seen[index])) refreshPlan();
    seen = now;
  };
  for (const store of [useProjects, useCode, useSettings]) store.subscribe(check);
  // Build files below the root are not watched.
  on('build.recorded', refreshPlan);
}
