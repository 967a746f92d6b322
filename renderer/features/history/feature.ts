import { lazy } from 'react';
import type { Feature } from '../../app/feature';

export const feature: Feature = {
  order: 34,
  panels: [{ id: 'history', title: 'History', Component: lazy(() => import('./HistoryPanel')) }],
};
