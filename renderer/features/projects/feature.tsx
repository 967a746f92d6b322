import { LayoutList } from 'lucide-react';
import { useFolderRequest } from '../../app/choose-folder';
import type { Command, Feature } from '../../app/feature';
import { copyText } from '../../app/notices';
import { openProjectInEditor, setUpVsCode } from '../../state/editor';
import { useJob } from '../../state/jobs';
import { forgetProject, loadProjects, openWithDialog, useProjectGuard, useProjects } from '../../state/projects';
import { overlayOnDemand } from '../../ui/on-demand';
import { DropTarget } from './DropTarget';
import { Home } from './Home';
import { InheritedJobDialog } from './InheritedJobDialog';
import { ProjectPicker } from './ProjectPicker';
import { homePage, scanWithDialog, startClone, startNewProject, useHome } from './store';

const FolderDialog = overlayOnDemand(() => import('./FolderDialog'));
const CloneDialog = overlayOnDemand(() => import('./CloneDialog'));
const NewProjectDialog = overlayOnDemand(() => import('./NewProjectDialog'));

function Overlay() {
  const request = useFolderRequest((state) => state.request);
  const dialog = useHome((state) => state.dialog);
  return (
    <>
      {dialog === 'new' && <NewProjectDialog />}
      {dialog === 'clone' && <CloneDialog />}
      {request && <FolderDialog {...request} />}
      <InheritedJobDialog />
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
    { id: 'project.clone', title: 'Clone a repository…', menu: 'File', shortcut: 'Mod+Shift+N', run: startClone },
    {
      id: 'project.scan',
      title: 'Scan a folder for projects…',
      menu: 'File',
      disabledReason: useJob('scan') && 'A scan is under way',
      run: scanWithDialog,
    },
    {
      id: 'project.switch',
      title: 'Switch project…',
      menu: 'File',
      shortcut: 'Mod+Shift+O',
      run: () => useHome.setState({ isPickerOpen: true }),
    },
    {
      id: 'project.edit',
      title: 'Open in editor',
      menu: 'File',
      shortcut: 'Mod+Shift+E',
      startsGroup: true,
      disabledReason: useProjectGuard(),
      run: () => openProjectInEditor(current),
    },
    {
      id: 'project.vscode',
      title: 'Set up VS Code',
      menu: 'File',
      disabledReason: useProjectGuard({ needsHaxe: true }),
      run: () => setUpVsCode(current),
    },
    {
      id: 'project.copyPath',
      title: "Copy the project's path",
      menu: 'File',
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

export const feature: Feature = {
  order: 0,
  start: loadProjects,
  Toolbar: ProjectPicker,
  Overlay,
  useCommands,
  pages: [{ id: homePage, title: 'All projects', icon: LayoutList, Component: Home }],
};
