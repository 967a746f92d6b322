import { Network } from 'lucide-react';
import type { Command, Feature } from '../../app/feature';
import { useProjectGuard, useProjects } from '../../state/projects';
import { onDemand } from '../../ui/on-demand';
import { preview } from '../libraries/public';
import { GitStatus } from './GitStatus';
import { resetWithProject, showMode, useGraphView } from './store';

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const canvas = useGraphView((state) => state.canvas);
  const whileUndrawn = canvas ? undefined : 'Open the graph first';
  const shared = { menu: 'Project', disabledReason: useProjectGuard() } as const;
  return [
    {
      ...shared,
      id: 'graph.changes',
      title: 'Compare the pins with git',
      shortcut: 'Mod+Shift+G',
      startsGroup: true,
      run: () => showMode('changes'),
    },
    { ...shared, id: 'graph.history', title: 'Show the history of the pins', run: () => showMode('history') },
    {
      ...shared,
      id: 'graph.revert',
      title: 'Revert all pins to HEAD…',
      run: () => preview(project, { kind: 'revert', ref: 'HEAD' }),
    },
    {
      id: 'graph.export',
      title: 'Export the graph as SVG',
      menu: 'File',
      disabledReason: whileUndrawn,
      run: () => canvas?.exportSvg(),
    },
    { id: 'graph.fit', title: 'Fit the graph', disabledReason: whileUndrawn, run: () => canvas?.fit() },
  ];
}

export const feature: Feature = {
  order: 24,
  start: resetWithProject,
  views: [{ id: 'graph', title: 'Graph', icon: Network, Component: onDemand(() => import('./GraphView')) }],
  Status: GitStatus,
  statusSide: 'left',
  useCommands,
};
