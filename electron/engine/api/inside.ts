import type { HandlersOf } from '../../../shared/contract/call';
import type { insideCalls } from '../../../shared/contract/inside';
import type { Session } from '../operations/session';

export const insideHandlers = (_session: Session): HandlersOf<typeof insideCalls> => ({});
