import { revive } from './store';
import './libraries.css';
import { Package } from 'lucide-react';
import type { Command, Feature, ProjectProps } from '../../app/feature';
import { showView } from '../../app/navigation';
import { useProjectGuard, useProjects } from '../../state/projects';
import { Badge } from '../../ui/Badge';
import { onDemand, overlayOnDemand } from '../../ui/on-demand';
import { useBuildGuard } from '../build/public';
import { libraryActions } from './actions';
import { checkForUpdates, linkFolder, openDialog, preview, tryUpdates, useLibraries } from './store';

const AddDialog = overlayOnDemand(() => import('./AddDialog'));
const PlanDialog = overlayOnDemand(() => import('./PlanDialog'));
const VersionDialog = overlayOnDemand(() => import('./VersionDialog'));

const HoldDialog = overlayOnDemand(() => import('./HoldDialog'));

function Overlay() {
  const dialog = useLibraries((state) => state.dialog);
  if (dialog?.kind === 'plan') return <PlanDialog {...dialog} />;
  if (dialog?.kind === 'version') return <VersionDialog {...dialog} />;
  if (dialog?.kind === 'hold') return <HoldDialog {...dialog} />;
  return dialog && <AddDialog {...dialog} />;
}

const Count = ({ project }: ProjectProps) => project.libraries.length > 0 && <Badge>{project.libraries.length}</Badge>;

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const shared = { menu: 'Project', disabledReason: useProjectGuard({ needsHaxe: true }) } as const;
  const shown = useLibraries((state) => state.shown);
  const forShown: Command[] = shown
    ? libraryActions(project, shown).map(({ label, run, disabledReason }) => ({
        id: `library.${label}`,
        title: `${shown.name}: ${label}`,
        run,
        disabledReason,
      }))
    : [
        {
          id: 'library.choose',
          title: 'Choose a library to update, link, unlink or remove',
          disabledReason: shared.disabledReason,
          run: () => showView('libraries'),
        },
      ];
  return [
    ...forShown,
    {
      ...shared,
      id: 'libraries.add',
      title: 'Add a library…',
      shortcut: 'Mod+Shift+A',
      startsGroup: true,
      run: () => openDialog({ kind: 'add', project }),
    },
    { ...shared, id: 'libraries.check', title: 'Check for updates', run: () => checkForUpdates(project) },
    {
      ...shared,
      id: 'libraries.update',
      title: 'Update all libraries…',
      run: () => preview(project, { kind: 'update', names: [] }),
    },
    {
      ...shared,
      id: 'libraries.try',
      title: 'Try updates',
      disabledReason: useBuildGuard(),
      run: () => tryUpdates(project),
    },
    {
      ...shared,
      id: 'libraries.revive',
      title: 'Make it build',
      disabledReason: useProjectGuard(),
      run: () => revive(project),
    },
    { ...shared, id: 'libraries.link', title: 'Link a folder as a library…', run: () => linkFolder(project) },
    {
      ...shared,
      id: 'libraries.import',
      title: 'Import libraries…',
      disabledReason: useProjectGuard(),
      run: () => preview(project, { kind: 'import' }),
    },
    {
      ...shared,
      id: 'libraries.sync',
      title: 'Sync the import with the project files…',
      run: () => preview(project, { kind: 'import', isSync: true }),
    },
    {
      ...shared,
      id: 'libraries.undo',
      title: 'Undo the last change to the pins…',
      run: () => preview(project, { kind: 'undo' }),
    },
  ];
}

export const feature: Feature = {
  order: 22,
  views: [
    {
      id: 'libraries',
      title: 'Libraries',
      icon: Package,
      Badge: Count,
      Component: onDemand(() => import('./LibrariesView')),
    },
  ],
  settings: { title: 'Tokens', Component: onDemand(() => import('./TokenSettings')) },
  Overlay,
  useCommands,
};
