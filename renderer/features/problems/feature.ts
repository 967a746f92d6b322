import './problems.css';
import { on } from '../../app/engine';
import type { Feature } from '../../app/feature';
import { ProblemsActions, ProblemsBadge, ProblemsPanel } from './ProblemsPanel';
import { noteProblems } from './store';

export const feature: Feature = {
  order: 33,
  start: () => on('build.problems', noteProblems),
  panels: [
    { id: 'problems', title: 'Problems', Component: ProblemsPanel, Badge: ProblemsBadge, Actions: ProblemsActions },
  ],
};
