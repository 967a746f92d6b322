import './problems.css';
import { on } from '../../app/engine';
import type { Feature } from '../../app/feature';
import { noteProblems, useProblems } from '../../state/problems';
import { onDemand } from '../../ui/on-demand';
import { ProblemsActions, ProblemsBadge } from './ProblemsTab';

export const feature: Feature = {
  order: 33,
  start: () => on('build.problems', noteProblems),
  panels: [
    {
      id: 'problems',
      title: 'Problems',
      Component: onDemand(() => import('./ProblemsPanel')),
      Badge: ProblemsBadge,
      Actions: ProblemsActions,
      useIsEmpty: (project) => useProblems(project).length === 0,
    },
  ],
};
