import type { HandlersOf } from '../../../shared/contract/call';
import type { graphCalls } from '../../../shared/contract/graph';
import type { Session } from './session';

export function graphHandlers(_session: Session): HandlersOf<typeof graphCalls> {
  return {};
}
