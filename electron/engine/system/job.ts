import type { LogLine } from '../../../shared/contract/tasks';
import type { Failure } from '../../../shared/errors';

export type Log = (kind: LogLine['kind'], lines: string | readonly string[]) => void;

/** One thing that the user asked for: where it reports, and how it is stopped. */
export interface Job {
  signal: AbortSignal;
  log: Log;
}

export function logFailure(log: Log, { message, hint }: Failure, kind: 'failure' | 'warning' = 'failure'): void {
  log(kind, hint ? [message, hint] : message);
}
