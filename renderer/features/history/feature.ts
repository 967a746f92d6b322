import type { Feature } from '../../app/feature';
import { onDemand } from '../../ui/on-demand';

export const feature: Feature = {
  order: 34,
  panels: [{ id: 'history', title: 'Build history', Component: onDemand(() => import('./HistoryPanel')) }],
};
