import type { Command, Feature } from '../../app/feature';
import { useProjectGuard, useProjects } from '../../state/projects';
import { overlayOnDemand } from '../../ui/on-demand';
import { openBundleDialog, writeLock } from './store';

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const shared = { menu: 'Project', disabledReason: useProjectGuard({ needsHaxe: true }) } as const;
  return [
    { ...shared, id: 'lock.write', title: 'Write the lock', startsGroup: true, run: () => writeLock(project) },
    {
      ...shared,
      id: 'bundle.write',
      title: 'Write a bundle…',
      run: () => openBundleDialog({ project, action: 'write' }),
    },
    {
      ...shared,
      id: 'bundle.restore',
      title: 'Restore from a bundle…',
      run: () => openBundleDialog({ project, action: 'restore' }),
    },
  ];
}

export const feature: Feature = { order: 23, Overlay: overlayOnDemand(() => import('./BundleDialog')), useCommands };
