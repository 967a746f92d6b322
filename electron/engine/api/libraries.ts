import type { HandlersOf } from '../../../shared/contract/call';
import type { libraryCalls } from '../../../shared/contract/libraries';
import type { Session } from './session';

export function libraryHandlers(_session: Session): HandlersOf<typeof libraryCalls> {
  return {};
}
