import './cache.css';
import { HardDrive } from 'lucide-react';
import type { Feature } from '../../app/feature';
import { onDemand } from '../../ui/on-demand';
import { askCachePage } from './store';

export const feature: Feature = {
  order: 45,
  useCommands: () => [
    { id: 'cache.verify', title: 'Verify the cache', run: () => askCachePage('verify') },
    { id: 'cache.prune', title: 'Prune the cache…', run: () => askCachePage('prune') },
  ],
  pages: [{ id: 'cache', title: 'Cache', icon: HardDrive, Component: onDemand(() => import('./CachePage')) }],
};
