export interface LogLine {
  /** `out` and `err` are a program's own; the rest are Haft's remarks. */
  kind: 'out' | 'err' | 'step' | 'warning' | 'success' | 'failure';
  text: string;
}
