import type { HandlersOf } from '../../../shared/contract/call';
import type { pluginCalls } from '../../../shared/contract/plugins';
import type { Session } from './session';

export function pluginHandlers(_session: Session): HandlersOf<typeof pluginCalls> {
  return {};
}
