import './cache.css';
import { HardDrive } from 'lucide-react';
import { lazy } from 'react';
import type { Feature } from '../../app/feature';

export const feature: Feature = {
  order: 45,
  pages: [{ id: 'cache', title: 'Cache', icon: HardDrive, Component: lazy(() => import('./CachePage')) }],
};
