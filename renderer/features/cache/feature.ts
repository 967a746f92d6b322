import './cache.css';
import { HardDrive } from 'lucide-react';
import type { Feature } from '../../app/feature';
import { onDemand } from '../../ui/on-demand';

export const feature: Feature = {
  order: 45,
  pages: [{ id: 'cache', title: 'Cache', icon: HardDrive, Component: onDemand(() => import('./CachePage')) }],
};
