import type { HandlersOf } from '../../../shared/contract/call';
import type { codeCalls } from '../../../shared/contract/code';
import type { Session } from './session';

export function codeHandlers(_session: Session): HandlersOf<typeof codeCalls> {
  return {};
}
