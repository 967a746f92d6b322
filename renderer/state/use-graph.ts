import { useEffect, useMemo, useState } from 'react';
import type { Project } from '../../shared/contract/projects';
import { on } from '../app/engine';
import { useCall } from '../app/use-call';

/** A value that changes whenever the project's files, the cache or git's HEAD have. */
export function useProjectRevision(project: Project): unknown {
  const [gitRevision, setGitRevision] = useState(0);
  const { path } = project;
  useEffect(
    () => on('graph.changed', (event) => event.project === path && setGitRevision((revision) => revision + 1)),
    [path],
  );
  return useMemo(() => [project, gitRevision], [project, gitRevision]);
}

export const useGraph = (project: Project) =>
  useCall('graph.read', { project: project.path }, useProjectRevision(project));
