import type { Command, Feature } from '../../app/feature';
import { useProjectGuard, useProjects } from '../../state/projects';
import { overlayOnDemand } from '../../ui/on-demand';
import { useBuildGuard } from '../build/public';
import { showReleaseDialog, useReleaseDialog } from './store';

const ExportDialog = overlayOnDemand(() => import('./ExportDialog'));
const PublishDialog = overlayOnDemand(() => import('./PublishDialog'));

function Overlay() {
  const { dialog } = useReleaseDialog();
  const project = useProjects((state) => state.current);
  if (!dialog || !project) return null;
  return dialog === 'export' ? (
    <ExportDialog key={project} project={project} />
  ) : (
    <PublishDialog key={project} project={project} />
  );
}

function useCommands(): Command[] {
  const needsHaxe = useProjectGuard({ needsHaxe: true });
  const needsFile = useBuildGuard();
  return [
    {
      id: 'release.export',
      menu: 'Build',
      title: 'Export a zip for players…',
      disabledReason: needsFile,
      run: () => showReleaseDialog('export'),
    },
    {
      id: 'release.publish',
      menu: 'Build',
      title: 'Publish to haxelib…',
      disabledReason: needsHaxe,
      run: () => showReleaseDialog('publish'),
    },
  ];
}

export const feature: Feature = { order: 40, Overlay, useCommands };
