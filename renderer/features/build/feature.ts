import type { Command, Feature } from '../../app/feature';
import { useProjects } from '../projects/store';
import { BuildResult } from './BuildResult';
import { BuildToolbar, useBuildGuard } from './BuildToolbar';
import { isBuilding, loadBuilds, startBuild, stopBuild, useBuild } from './store';

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const isBusy = isBuilding(useBuild(project));
  const disabledReason = useBuildGuard() ?? (isBusy ? 'Already building' : undefined);
  return [
    {
      id: 'build.start',
      title: 'Build',
      menu: 'Build',
      shortcut: 'Mod+B',
      disabledReason,
      run: () => startBuild(project),
    },
    {
      id: 'build.stop',
      title: 'Stop',
      menu: 'Build',
      shortcut: 'Mod+.',
      disabledReason: isBusy ? undefined : 'Nothing is running',
      run: () => stopBuild(project),
    },
  ];
}

export const feature: Feature = {
  order: 30,
  start: loadBuilds,
  Toolbar: BuildToolbar,
  Status: BuildResult,
  useCommands,
};
