import type { Feature } from '../../app/feature';
import { onDemand } from '../../ui/on-demand';
import { PastLogTools } from './PastLogTools';

export const feature: Feature = {
  order: 34,
  panels: [
    {
      id: 'history',
      title: 'Build history',
      Component: onDemand(() => import('./HistoryPanel')),
      Actions: PastLogTools,
    },
  ],
};
