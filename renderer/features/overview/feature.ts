import { House } from 'lucide-react';
import type { Feature } from '../../app/feature';
import { Overview } from './Overview';

export const feature: Feature = {
  order: 5,
  views: [{ id: 'overview', title: 'Overview', icon: House, Component: Overview }],
};
