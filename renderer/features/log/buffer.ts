import { count } from '../../../shared/format';
import { limits } from '../../../shared/limits';
import type { LogLine } from '../../../shared/log';
import { appendLines } from '../../../shared/log';
import { plainText, terminalSequence } from '../../../shared/problems/terminal-text';

/** Keeps the colours of a line, and drops what would move a terminal's cursor. A bare CR starts the line afresh. */
export function colouredText(text: string): string {
  const last = text.slice(text.trimEnd().lastIndexOf('\r') + 1);
  return last.replace(terminalSequence, (sequence) => (sequence.endsWith('m') && sequence[1] === '[' ? sequence : ''));
}

/** Matches `query` as plain text, in any letter case. Its one group makes `split` keep the matches. */
export const searchPattern = (query: string): RegExp =>
  new RegExp(`(${query.replace(/[.*+?^${}()|[\]\\]/g, '\\$&')})`, 'i');

// biome-ignore lint/suspicious/noControlCharactersInRegex: that is what a colour is made of
const colourCode = /\x1b\[[0-9;]*m/g;

/** Reading a long log in one go would hold up each keystroke of a search. */
const linesPerSearchStep = 15_000;

/** A log's lines. It grows in place, since copying 200,000 lines for each new one would stall the window. */
export class LogBuffer {
  lines: LogLine[] = [];
  private readonly colours = { out: '', err: '' };
  private dropped = 0;
  private search = { query: '', scanned: 0, matches: [] as number[] };

  constructor(private readonly mostLines: number = limits.logLines) {}

  append(lines: readonly LogLine[]): void {
    appendLines(
      this.lines,
      lines.map((line) => this.inItsColour(line)),
    );
    if (this.lines.length <= this.mostLines) return;
    const kept = Math.floor(this.mostLines * 0.8);
    this.dropped += this.lines.length - kept - (this.dropped > 0 ? 1 : 0);
    const text = `${count(this.dropped, 'earlier line')} dropped: the log keeps at most ${count(this.mostLines, 'line')}.`;
    this.lines = [{ kind: 'warning', text }, ...this.lines.slice(-kept)];
    this.search = { query: '', scanned: 0, matches: [] };
  }

  /** A colour holds until it is reset, so a line begins with those that the lines before it have left on. */
  private inItsColour(line: LogLine): LogLine {
    const { kind, text } = line;
    if (kind !== 'out' && kind !== 'err') return line;
    const held = this.colours[kind];
    if (text.includes('\x1b')) {
      const codes = (held + text).match(colourCode) ?? [];
      this.colours[kind] = codes
        .slice(codes.findLastIndex((code) => /\[0*m/.test(code)) + 1)
        .slice(-8)
        .join('');
    }
    return held ? { ...line, text: held + text } : line;
  }

  /** The indexes of the lines that hold `query`, in any letter case. Each call reads on from where the last one stopped. */
  find(query: string): { matches: readonly number[]; isComplete: boolean } {
    if (query !== this.search.query) this.search = { query, scanned: 0, matches: [] };
    if (query === '') return { matches: [], isComplete: true };
    const pattern = searchPattern(query);
    const { search, lines } = this;
    const end = Math.min(lines.length, search.scanned + linesPerSearchStep);
    for (; search.scanned < end; search.scanned++) {
      if (pattern.test(plainText(lines[search.scanned]?.text ?? ''))) search.matches.push(search.scanned);
    }
    return { matches: search.matches, isComplete: end === lines.length };
  }

  toText(): string {
    return this.lines.map(({ text }) => plainText(text)).join('\n');
  }
}
