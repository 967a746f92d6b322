import { Check, FolderGit2, FolderOpen, GitFork, Plus } from 'lucide-react';
import { shortPath } from '../../app/settings';
import { openWithDialog, selectProject, useCurrentProject, useProjects } from '../../state/projects';
import { Button } from '../../ui/Button';
import { Cell } from '../../ui/Cell';
import { Picker } from '../../ui/Picker';
import { startClone, startNewProject, useHome } from './store';

export function ProjectPicker() {
  const projects = useProjects((state) => state.projects);
  const isPickerOpen = useHome((state) => state.isPickerOpen);
  const current = useCurrentProject();
  const setOpen = (isOpen: boolean) => useHome.setState({ isPickerOpen: isOpen });
  const closeAnd = (next: () => unknown) => () => {
    setOpen(false);
    next();
  };
  return (
    <Picker
      noun="projects"
      isOpen={isPickerOpen}
      onOpenChange={setOpen}
      trigger={
        <Cell
          className="project-cell"
          isDropdown
          icon={FolderGit2}
          caption="Project"
          value={current?.name ?? 'None open'}
          title={current?.path}
        />
      }
      selectedId={current?.path}
      emptyText="No project matches. Open its folder to add it."
      items={projects.map((project) => ({
        id: project.path,
        text: project.path,
        onPick: () => selectProject(project),
        content: (
          <>
            <Check visibility={project === current ? 'visible' : 'hidden'} />
            <b>{project.name}</b>
            <span className="muted grow truncate">{shortPath(project.path)}</span>
          </>
        ),
      }))}
      footer={
        <>
          <Button icon={FolderOpen} onClick={closeAnd(openWithDialog)}>
            Open folder…
          </Button>
          <Button icon={GitFork} onClick={closeAnd(startClone)}>
            Clone…
          </Button>
          <Button icon={Plus} onClick={closeAnd(startNewProject)}>
            New project…
          </Button>
        </>
      }
    />
  );
}
