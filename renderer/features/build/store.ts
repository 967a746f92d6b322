import { create } from 'zustand';
import type { Activity, BuildAction, BuildEvents, BuildStatus, Trial } from '../../../shared/contract/builds';
import { jobId } from '../../../shared/contract/tasks';
import { byCodeUnit } from '../../../shared/format';
import { partKey } from '../../../shared/parts';
import { call, on } from '../../app/engine';
import { showPanel, useNavigation } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { choicesSettled, followPlan, usePlan } from '../../state/build-plan';
import { versionSettled } from '../../state/haxe-choice';
import { chosenFile, saveAll } from '../../state/open-files';
import { shownPartOf, showPart, useShownPart } from '../../state/parts';
import { noteProblems } from '../../state/problems';
import { useProjects } from '../../state/projects';
import { clearLog } from '../log/public';

interface BuildsState {
  /** The latest of each part, by `partKey`. */
  builds: Record<string, BuildStatus>;
  activities: Record<string, Activity>;
  trials: Record<string, Trial[]>;
  isPickerOpen: boolean;
  dialog?: 'options' | 'versions';
  /** The configuration that the options are opened on. Without one, the user's own. */
  edited?: string;
  /** What waits for the answer to "which file?". */
  afterAsking?(): unknown;
}

export const useBuilds = create<BuildsState>(() => ({ builds: {}, activities: {}, trials: {}, isPickerOpen: false }));

const idle: Activity = { isWatching: false };

/** Of the part on show. */
export function useBuild(project = ''): BuildStatus | undefined {
  const key = partKey(project, useShownPart(project));
  return useBuilds(({ builds }) => builds[key]);
}

/** The same, unless another of the parts that the toolbar names has failed. */
export function useResult(project: string): BuildStatus | undefined {
  const shown = useBuild(project);
  const named = usePlan(({ plan }) => plan?.parts) ?? [];
  const failed = useParts(project).find(({ part, status }) => named.includes(part) && status.state === 'failed');
  return shown?.state === 'failed' || named.length < 2 ? shown : (failed?.status ?? shown);
}

export function showResult({ project, part = '', state }: BuildStatus): void {
  showPart(project, part);
  showPanel(state === 'failed' ? 'problems' : 'log');
}

export interface PartState extends Activity {
  part: string;
  status: BuildStatus;
}

/** The parts of a project that have been built since the start. */
export function useParts(project: string): PartState[] {
  const { builds, activities } = useBuilds();
  return Object.entries(builds)
    .filter(([, status]) => status.project === project)
    .map(([key, status]) => ({ ...(activities[key] ?? idle), part: status.part ?? '', status }))
    .sort((a, b) => byCodeUnit(a.part, b.part));
}

/** What goes on in the parts that the toolbar names. */
export function useActivity(project: string): Activity & { building?: BuildStatus } {
  const all = useParts(project);
  const { parts = [''] } = usePlan().plan ?? {};
  const named = all.filter(({ part }) => parts.includes(part));
  return {
    isWatching: all.some(({ isWatching }) => isWatching),
    program: named.find(({ program }) => program)?.program,
    preview: named.find(({ preview }) => preview)?.preview,
    building: named.find(({ status }) => isBuilding(status))?.status,
  };
}

export const isBuilding = (status: BuildStatus | undefined): boolean =>
  status?.state === 'running' || status?.state === 'downloading';

export const useIsTrying = (project: string): boolean =>
  useBuilds(({ trials }) => trials[project]?.some(({ state }) => state === 'running' || state === 'waiting') ?? false);

export const showBuildDialog = (dialog: BuildsState['dialog'], edited?: string): void =>
  useBuilds.setState({ dialog, edited, isPickerOpen: false });

const noteBuild = (status: BuildStatus) =>
  useBuilds.setState(({ builds }) => ({ builds: { ...builds, [partKey(status.project, status.part)]: status } }));

const noteActivity = ({ project, part, activity }: BuildEvents['build.activity']) =>
  useBuilds.setState(({ activities }) => ({ activities: { ...activities, [partKey(project, part)]: activity } }));

export async function loadBuilds(): Promise<void> {
  followPlan();
  on('build.changed', (status) => {
    const { project, part = '', id, state } = status;
    const isNew = id !== useBuilds.getState().builds[partKey(project, part)]?.id;
    // Among parts that are built together, only a failure takes the view.
    const isAmongShown = [part, shownPartOf(project)].every((own) => usePlan.getState().plan?.parts.includes(own));
    if (state === 'failed' || (isNew && !isAmongShown)) showPart(project, part);
    noteBuild(status);
  });
  on('task.changed', ({ id, kind, state, step }) => {
    const project = useProjects.getState().current ?? '';
    // Other jobs log to the main part.
    if (kind && kind !== 'build' && kind !== 'apply' && id === jobId(kind, project) && state === 'running' && !step)
      showPart(project, '');
  });
  on('build.activity', (change) => {
    const { preview } = change.activity;
    if (preview && preview !== useBuilds.getState().activities[partKey(change.project, change.part)]?.preview)
      window.open(preview, '_blank', 'noreferrer');
    noteActivity(change);
  });
  on('build.trials', ({ project, trials }) =>
    useBuilds.setState((state) => ({ trials: { ...state.trials, [project]: trials } })),
  );
  for (const known of await call('build.list', {})) {
    if (known.status) noteBuild(known.status);
    if (
      known.status &&
      known.status.id > (useBuilds.getState().builds[partKey(known.project, shownPartOf(known.project))]?.id ?? 0)
    )
      showPart(known.project, known.part);
    noteActivity(known);
    noteProblems(known);
  }
  // Watch builds what the toolbar names.
  const keepWatchInStep = ({ project = '', plan } = usePlan.getState()) => {
    const { activities } = useBuilds.getState();
    const isWatching = Object.entries(activities).some(
      ([key, own]) => own.isWatching && key.split('\n')[0] === project,
    );
    if (isWatching && plan && !plan.mustAsk && plan.file !== activities[partKey(project, plan.parts[0])]?.watchedFile)
      attempt(call('build.watch', { project, viewing: chosenFile(project), isOn: true }));
  };
  keepWatchInStep();
  usePlan.subscribe(keepWatchInStep);
}

/** Makes what the user sees what is built, and asks which file if the settings say so. */
async function whenReady(
  project: string,
  isNamed: boolean,
  work: (viewing?: string) => Promise<unknown>,
  isRun = false,
): Promise<void> {
  const [isSaved] = await Promise.all([saveAll(project), versionSettled(project), choicesSettled()]);
  if (!isSaved) return;
  if (!isNamed && usePlan.getState().plan?.mustAsk)
    return useBuilds.setState({ isPickerOpen: true, afterAsking: () => whenReady(project, false, work, isRun) });
  // Someone who is working through the problems stays with them.
  showPanel(!isRun && useNavigation.getState().panel === 'problems' ? 'problems' : 'log');
  await attempt(work(chosenFile(project)));
}

export const startBuild = (project: string, file?: string, action?: BuildAction): Promise<void> =>
  whenReady(
    project,
    Boolean(file),
    (viewing) => {
      const { plan } = usePlan.getState();
      const { activities } = useBuilds.getState();
      // The engine does this too, but the old result must go with the click.
      for (const part of (!file && plan?.parts) || [])
        if (action === 'run' || !activities[partKey(project, part)]?.program) clearLog(project, part);
      return call('build.start', { project, file, action, viewing });
    },
    action === 'run',
  );

export const startAction = (project: string, action: BuildAction): Promise<void> =>
  startBuild(project, undefined, action);

export const setWatching = (project: string, isOn: boolean): Promise<unknown> =>
  isOn
    ? whenReady(project, false, (viewing) => call('build.watch', { project, viewing, isOn }))
    : attempt(call('build.watch', { project, isOn }));

export async function tryVersions(project: string, versions: string[]): Promise<void> {
  const [isSaved] = await Promise.all([saveAll(project), choicesSettled()]);
  if (!isSaved) return;
  clearLog(project);
  showPart(project, '');
  await call('build.tryVersions', { project, versions, viewing: chosenFile(project) });
}

export const stopPart = (project: string, part: string) => attempt(call('build.stop', { project, part }));

/** Stops the parts that the toolbar names, and trials, which run in the main one. */
export function stopBuild(project: string): void {
  const isTrying = useBuilds.getState().trials[project]?.some(({ state }) => state === 'running');
  for (const part of new Set([...(usePlan.getState().plan?.parts ?? ['']), ...(isTrying ? [''] : [])]))
    stopPart(project, part);
}
