import { SquareTerminal } from 'lucide-react';
import type { Command, Feature } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { useJob } from '../../state/jobs';
import { useCurrentProject, useProjectGuard } from '../../state/projects';
import { onDemand } from '../../ui/on-demand';
import { openTerminal, runScript, stopScript } from './store';

function useCommands(): Command[] {
  const current = useCurrentProject();
  const project = current?.path ?? '';
  const guard = useProjectGuard({ needsHaxe: true });
  const running = useJob('script', project);
  const { value: runnables = [] } = useCall('scripts.list', guard ? undefined : { project }, current);
  return [
    {
      id: 'terminal.open',
      title: 'Open terminal here',
      menu: 'Project',
      shortcut: 'Mod+Shift+T',
      disabledReason: guard,
      run: () => openTerminal(project),
    },
    ...runnables.map((runnable) => ({
      id: `scripts.run.${runnable.kind}.${runnable.name}`,
      title: `Run the ${runnable.kind} ${runnable.name}`,
      disabledReason: running && `${running.detail} is running`,
      run: () => runScript(project, runnable),
    })),
    {
      id: 'scripts.stop',
      title: 'Stop the script',
      disabledReason: running ? undefined : 'No script is running',
      run: () => stopScript(project),
    },
  ];
}

const useIsEmpty = (project: string) => !useCall('scripts.list', { project }, useCurrentProject()).value?.length;

export const feature: Feature = {
  order: 54,
  views: [
    {
      id: 'scripts',
      title: 'Scripts',
      icon: SquareTerminal,
      Component: onDemand(() => import('./ScriptsView')),
      useIsEmpty,
    },
  ],
  useCommands,
};
