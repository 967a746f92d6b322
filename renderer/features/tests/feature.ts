import { FlaskConical } from 'lucide-react';
import type { Command, Feature } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { useJob } from '../../state/jobs';
import { useCurrentProject, useProjectGuard, useProjects } from '../../state/projects';
import { onDemand } from '../../ui/on-demand';
import { followTests, startTests } from './store';

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const guard = useProjectGuard({ needsHaxe: true });
  const isTesting = useJob('test', project) !== undefined;
  return [
    {
      ...{ id: 'tests.run', menu: 'Build', title: 'Run the tests', shortcut: 'Mod+Shift+T', startsGroup: true },
      disabledReason: guard ?? (isTesting ? 'Already testing' : undefined),
      run: () => startTests(project),
    },
  ];
}

const useIsEmpty = (project: string) => !useCall('tests.exist', { project }, useCurrentProject()).value;

export const feature: Feature = {
  order: 39,
  start: followTests,
  views: [
    { id: 'tests', title: 'Tests', icon: FlaskConical, Component: onDemand(() => import('./TestsView')), useIsEmpty },
  ],
  useCommands,
};
