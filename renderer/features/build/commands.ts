import type { Command } from '../../app/feature';
import { setDebug, setMode, useChoices, usePlan } from '../../state/build-plan';
import { useProjectGuard, useProjects } from '../../state/projects';
import { useBuildGuard } from './BuildToolbar';
import { setWatching, showBuildDialog, startAction, stopBuild, useActivity, useBuilds, useIsTrying } from './store';

type Entry = [id: string, title: string, disabledReason: string | undefined, run: () => unknown, shortcut?: string];

export function useBuildCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const { plan } = usePlan();
  const {
    mode,
    own: { debug },
  } = useChoices(project);
  const { isWatching, program, preview, building } = useActivity(project);
  const isBusy = useIsTrying(project) || building !== undefined;
  const needsHaxe = useProjectGuard({ needsHaxe: true });
  const needsFile = useBuildGuard();
  const needsRest = needsFile ?? (isBusy ? 'Already building' : undefined);
  const unless = (isPossible: unknown, reason: string) => needsRest ?? (isPossible ? undefined : reason);
  const start = (action: Parameters<typeof startAction>[1]) => () => startAction(project, action);
  const other = mode === 'default' ? 'project' : 'default';
  const groups: Entry[][] = [
    [
      ['start', 'Build', needsRest, start('build'), 'Mod+B'],
      ['run', 'Run', needsRest, start('run'), 'F5'],
      [
        'watch',
        isWatching ? 'Stop watching' : 'Watch',
        isWatching ? undefined : needsFile,
        () => setWatching(project, !isWatching),
        'Mod+Shift+B',
      ],
      [
        'stop',
        'Stop',
        isBusy || program || preview ? undefined : 'Nothing is running',
        () => stopBuild(project),
        'Mod+.',
      ],
    ],
    [
      ['clean', 'Clean', unless(plan?.kind !== 'command', 'Only for a build file'), start('clean')],
      ['update', 'Update assets', unless(plan?.kind === 'lime', 'Only for Lime'), start('update')],
      ['check', 'Run the Neko check', unless(plan?.hasNeko, 'No Neko target'), start('check')],
      ['versions', 'Try other Haxe versions…', needsFile, () => showBuildDialog('versions')],
    ],
    [
      ['mode', `Switch to ${other} mode`, needsHaxe, () => setMode(project, other)],
      ['file', 'Choose the file and target…', needsHaxe, () => useBuilds.setState({ isPickerOpen: true })],
      ['debug', `Turn debug ${debug ? 'off' : 'on'}`, needsHaxe, () => setDebug(project, !debug)],
      ['options', 'Configurations, arguments and watch options…', needsHaxe, () => showBuildDialog('options')],
    ],
  ];
  return groups.flatMap((group, groupIndex) =>
    group.map(([id, title, disabledReason, run, shortcut], index): Command => {
      const startsGroup = groupIndex > 0 && index === 0;
      return { id: `build.${id}`, menu: 'Build', title, disabledReason, run, shortcut, startsGroup };
    }),
  );
}
