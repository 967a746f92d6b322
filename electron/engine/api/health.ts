import type { HandlersOf } from '../../../shared/contract/call';
import type { healthCalls } from '../../../shared/contract/health';
import type { Session } from './session';

export function healthHandlers(_session: Session): HandlersOf<typeof healthCalls> {
  return {};
}
