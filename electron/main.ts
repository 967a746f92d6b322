import { loadBundle } from './load-bundle';

loadBundle<typeof import('./desktop/run')>('desktop', 'window').runDesktop();
