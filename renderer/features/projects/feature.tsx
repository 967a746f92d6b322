import { useFolderRequest } from '../../app/choose-folder';
import type { Command, Feature } from '../../app/feature';
import { copyText } from '../../app/notices';
import { forgetProject, loadProjects, openWithDialog, useProjects } from '../../state/projects';
import { overlayOnDemand } from '../../ui/on-demand';
import { DropTarget } from './DropTarget';
import { ProjectPicker } from './ProjectPicker';
import { startNewProject, useProjectDialogs } from './store';

const FolderDialog = overlayOnDemand(() => import('./FolderDialog'));
const NewProjectDialog = overlayOnDemand(() => import('./NewProjectDialog'));

function Overlay() {
  const request = useFolderRequest((state) => state.request);
  const isCreating = useProjectDialogs((state) => state.isCreating);
  return (
    <>
      {isCreating && <NewProjectDialog />}
      {request && <FolderDialog {...request} />}
      <DropTarget />
    </>
  );
}

function useCommands(): Command[] {
  const current = useProjects((state) => state.current) ?? '';
  const disabledReason = current ? undefined : 'No project';
  return [
    { id: 'project.new', title: 'New project…', menu: 'File', shortcut: 'Mod+N', run: startNewProject },
    { id: 'project.open', title: 'Open folder…', menu: 'File', shortcut: 'Mod+O', run: openWithDialog },
    {
      id: 'project.switch',
      title: 'Switch project…',
      menu: 'File',
      shortcut: 'Mod+Shift+O',
      run: () => useProjectDialogs.setState({ isPickerOpen: true }),
    },
    {
      id: 'project.copyPath',
      title: "Copy the project's path",
      menu: 'File',
      startsGroup: true,
      disabledReason,
      run: () => copyText(current, 'the path'),
    },
    {
      id: 'project.forget',
      title: 'Forget this project',
      menu: 'File',
      disabledReason,
      run: () => forgetProject(current),
    },
  ];
}

export const feature: Feature = { order: 0, start: loadProjects, Toolbar: ProjectPicker, Overlay, useCommands };
