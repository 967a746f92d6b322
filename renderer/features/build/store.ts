import { create } from 'zustand';
import type { Activity, BuildAction, BuildStatus, Trial } from '../../../shared/contract/builds';
import { call, on } from '../../app/engine';
import { showPanel, useNavigation } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { choicesSettled, followPlan, usePlan } from '../../state/build-plan';
import { versionSettled } from '../../state/haxe-choice';
import { chosenFile, saveAll } from '../../state/open-files';
import { noteProblems } from '../../state/problems';
import { clearLog } from '../log/public';

interface BuildsState {
  /** The latest of each project. */
  builds: Record<string, BuildStatus>;
  activities: Record<string, Activity>;
  trials: Record<string, Trial[]>;
  isPickerOpen: boolean;
  dialog?: 'options' | 'versions';
  /** What waits for the answer to "which file?". */
  afterAsking?(): unknown;
}

export const useBuilds = create<BuildsState>(() => ({ builds: {}, activities: {}, trials: {}, isPickerOpen: false }));

const idle: Activity = { isWatching: false };

export const useBuild = (project: string | undefined): BuildStatus | undefined =>
  useBuilds(({ builds }) => builds[project ?? '']);

export const useActivity = (project: string): Activity => useBuilds(({ activities }) => activities[project] ?? idle);

export const isBuilding = (status: BuildStatus | undefined): boolean =>
  status?.state === 'running' || status?.state === 'downloading';

export const useIsTrying = (project: string): boolean =>
  useBuilds(({ trials }) => trials[project]?.some(({ state }) => state === 'running' || state === 'waiting') ?? false);

export const showBuildDialog = (dialog: BuildsState['dialog']): void =>
  useBuilds.setState({ dialog, isPickerOpen: false });

const noteBuild = (status: BuildStatus) =>
  useBuilds.setState(({ builds }) => ({ builds: { ...builds, [status.project]: status } }));

const noteActivity = ({ project, activity }: { project: string; activity: Activity }) =>
  useBuilds.setState(({ activities }) => ({ activities: { ...activities, [project]: activity } }));

export async function loadBuilds(): Promise<void> {
  followPlan();
  on('build.changed', (status) => {
    if (status.id !== useBuilds.getState().builds[status.project]?.id) clearLog(status.project);
    noteBuild(status);
  });
  on('build.activity', (change) => {
    const { preview } = change.activity;
    if (preview && preview !== useBuilds.getState().activities[change.project]?.preview)
      window.open(preview, '_blank', 'noreferrer');
    noteActivity(change);
  });
  on('build.trials', ({ project, trials }) =>
    useBuilds.setState((state) => ({ trials: { ...state.trials, [project]: trials } })),
  );
  for (const known of await call('build.list', {})) {
    if (known.status) noteBuild(known.status);
    noteActivity(known);
    noteProblems(known);
  }
  // Watch builds what the toolbar names.
  const keepWatchInStep = ({ project = '', plan } = usePlan.getState()) => {
    const { activities } = useBuilds.getState();
    if (activities[project]?.isWatching && plan && !plan.mustAsk && plan.file !== activities[project].watchedFile)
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
): Promise<void> {
  const [isSaved] = await Promise.all([saveAll(project), versionSettled(project), choicesSettled()]);
  if (!isSaved) return;
  if (!isNamed && usePlan.getState().plan?.mustAsk)
    return useBuilds.setState({ isPickerOpen: true, afterAsking: () => whenReady(project, false, work) });
  // Someone who is working through the problems stays with them.
  showPanel(useNavigation.getState().panel === 'problems' ? 'problems' : 'log');
  await attempt(work(chosenFile(project)));
}

export const startBuild = (project: string, file?: string, action?: BuildAction): Promise<void> =>
  whenReady(project, Boolean(file), (viewing) => {
    clearLog(project);
    return call('build.start', { project, file, action, viewing });
  });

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
  await call('build.tryVersions', { project, versions, viewing: chosenFile(project) });
}

export const stopBuild = (project: string) => attempt(call('build.stop', { project }));
