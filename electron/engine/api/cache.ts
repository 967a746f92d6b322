import type { cacheCalls } from '../../../shared/contract/cache';
import type { HandlersOf } from '../../../shared/contract/call';
import type { Session } from './session';

export function cacheHandlers(_session: Session): HandlersOf<typeof cacheCalls> {
  return {};
}
