import type { Failure } from '../../../shared/errors';
import type { LogLine } from '../../../shared/log';

/** With `isOpen`, the last line has no end yet. */
export type Log = (kind: LogLine['kind'], lines: string | readonly string[], isOpen?: boolean) => void;

/** One thing that the user asked for: where it reports, and how it is stopped. */
export interface Job {
  signal: AbortSignal;
  log: Log;
  /** Says what it is doing now, and where that is known how far it has come, from 0 to 1. */
  report?(step: string, fraction?: number): void;
}

export function logFailure(log: Log, { message, hint }: Failure, kind: 'failure' | 'warning' = 'failure'): void {
  log(kind, hint ? [message, hint] : message);
}

/** Logs lines of mixed kinds, each row of one kind at once. */
export function logLines(log: Log, lines: readonly LogLine[]): void {
  let start = 0;
  lines.forEach(({ kind }, index) => {
    if (lines[index + 1]?.kind === kind) return;
    log(
      kind,
      lines.slice(start, index + 1).map(({ text }) => text),
    );
    start = index + 1;
  });
}
