import { limits } from './limits';

export interface LogLine {
  /** `out` and `err` are a program's own; the rest are Haft's remarks. */
  kind: 'out' | 'err' | 'step' | 'warning' | 'success' | 'failure';
  text: string;
  /** It has no line end yet, and the next line of its kind goes on with it. */
  isOpen?: boolean;
}

/** Adds lines to a log, joining each to a last line that is still open. */
export function appendLines(log: LogLine[], lines: readonly LogLine[]): void {
  for (const line of lines) {
    const last = log.at(-1);
    if (last?.isOpen && last.kind === line.kind && last.text.length < limits.logLineLength)
      log[log.length - 1] = { ...last, isOpen: line.isOpen, text: last.text + line.text };
    else log.push(line);
  }
}
