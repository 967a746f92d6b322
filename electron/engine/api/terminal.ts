import type { HandlersOf } from '../../../shared/contract/call';
import type { terminalCalls } from '../../../shared/contract/terminal';
import type { Session } from './session';

export function terminalHandlers(_session: Session): HandlersOf<typeof terminalCalls> {
  return {};
}
