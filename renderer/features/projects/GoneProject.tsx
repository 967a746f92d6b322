import { FolderX } from 'lucide-react';
import type { ProjectProps } from '../../app/feature';
import { forgetProject, locateProject, refreshProject } from '../../state/projects';
import { BlankSlate } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';

export function GoneProject({ project }: ProjectProps) {
  return (
    <BlankSlate
      icon={FolderX}
      title={`${project.name} is no longer there`}
      text={`It was last seen at \`${project.path}\`. If it has moved, show Haft where.`}
    >
      <Button kind="primary" onClick={() => locateProject(project)}>
        Locate…
      </Button>
      <Button onClick={() => refreshProject(project.path)}>Check again</Button>
      <Button onClick={() => forgetProject(project.path)}>Forget</Button>
    </BlankSlate>
  );
}
