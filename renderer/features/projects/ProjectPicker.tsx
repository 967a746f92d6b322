import { Check, FolderGit2, FolderOpen, Plus } from 'lucide-react';
import { shortPath } from '../../app/settings';
import { Button } from '../../ui/Button';
import { Cell } from '../../ui/Cell';
import { Picker } from '../../ui/Picker';
import { openWithDialog, selectProject, startNewProject, useCurrentProject, useProjects } from './store';

export function ProjectPicker() {
  const { projects, isPickerOpen } = useProjects();
  const current = useCurrentProject();
  const setOpen = (isOpen: boolean) => useProjects.setState({ isPickerOpen: isOpen });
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
          <Button icon={Plus} onClick={closeAnd(startNewProject)}>
            New project…
          </Button>
        </>
      }
    />
  );
}
