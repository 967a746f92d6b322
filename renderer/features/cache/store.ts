import { create } from 'zustand';
import { showPage } from '../../app/navigation';

/** What the palette has asked the page to do once it has loaded. */
export const useCacheRequest = create<{ request?: 'verify' | 'prune' }>(() => ({}));

export function askCachePage(request: 'verify' | 'prune'): void {
  useCacheRequest.setState({ request });
  showPage('cache');
}
