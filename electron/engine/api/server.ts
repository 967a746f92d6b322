import type { HandlersOf } from '../../../shared/contract/call';
import type { serverCalls } from '../../../shared/contract/server';
import type { Session } from './session';

export function serverHandlers(_session: Session): HandlersOf<typeof serverCalls> {
  return {};
}
