import type { HandlersOf } from '../../../shared/contract/call';
import type { releaseCalls } from '../../../shared/contract/release';
import type { Session } from '../operations/session';

export const releaseHandlers = (_session: Session): HandlersOf<typeof releaseCalls> => ({});
