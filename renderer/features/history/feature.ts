import type { Feature } from '../../app/feature';
import { onDemand } from '../../ui/on-demand';

export const feature: Feature = {
  order: 34,
  panels: [{ id: 'history', title: 'History', Component: onDemand(() => import('./HistoryPanel')) }],
};
