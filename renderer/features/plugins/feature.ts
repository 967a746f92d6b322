import { Puzzle } from 'lucide-react';
import type { Command, Feature } from '../../app/feature';
import { showView } from '../../app/navigation';
import { useCall } from '../../app/use-call';
import { useCurrentProject, useProjectGuard, useProjects } from '../../state/projects';
import { onDemand } from '../../ui/on-demand';
import { loadPlugins, usePlugins } from './store';

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const disabledReason = useProjectGuard({ needsHaxe: true });
  const inView = (run: () => unknown) => () => {
    showView('plugins');
    return run();
  };
  return [
    { id: 'plugins.load', title: 'Load plugins', disabledReason, run: inView(() => loadPlugins(project)) },
    {
      id: 'plugins.new',
      title: 'New plugin…',
      disabledReason,
      run: inView(() => usePlugins.setState({ isCreating: true })),
    },
  ];
}

const useIsEmpty = (project: string) => !useCall('plugins.files', { project }, useCurrentProject()).value?.length;

export const feature: Feature = {
  order: 52,
  views: [
    { id: 'plugins', title: 'Plugins', icon: Puzzle, Component: onDemand(() => import('./PluginsView')), useIsEmpty },
  ],
  useCommands,
};
