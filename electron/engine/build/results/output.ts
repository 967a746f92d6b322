import { relative, resolve, sep } from 'node:path';
import { count, listWords } from '../../../../shared/format';
import { startOf } from '../../../../shared/limits';
import type { LogLine } from '../../../../shared/log';
import { appendLines } from '../../../../shared/log';
import type { Place } from '../../../../shared/problems/place';
import { mostProblemsOfAKind, type Problem, ProblemReader } from '../../../../shared/problems/reader';
import { type Log, logLines } from '../../system/job';
import { isFile, isInside } from '../../system/paths';

const mostKeptLines = 5000;

/** What one build prints: it is passed on, read for problems, and its end is kept. */
export class BuildOutput {
  reader = this.newReader();
  private kept: LogLine[] = [];
  /** The start of a line that has no end yet. */
  private readonly started = { out: '', err: '' };
  private dropped = 0;
  private folders: string[];
  private readonly located = new Map<string, string | undefined>();

  constructor(
    project: string,
    private readonly passOn: Log = () => undefined,
    /** Warnings about the files in it are kept out of the log. */
    private readonly cache?: string,
  ) {
    this.folders = [project];
  }

  readonly log: Log = (kind, text, isOpen) => {
    const lines = typeof text === 'string' ? text.split('\n') : text;
    const isFolded = (line: string) => {
      if (kind !== 'out' && kind !== 'err') return false;
      const whole = this.started[kind] + line;
      this.started[kind] = isOpen ? startOf(whole, 2000) : '';
      return !isOpen && this.reader.read(kind, whole);
    };
    const shown = lines.filter((line) => !isFolded(line));
    appendLines(
      this.kept,
      shown.map((line) => ({ kind, text: startOf(line, 1000), ...(isOpen && { isOpen }) })),
    );
    if (this.kept.length > 2 * mostKeptLines) this.trim();
    if (shown.length === lines.length) this.passOn(kind, text, isOpen);
    else if (shown.length > 0) this.passOn(kind, shown);
  };

  /** Says which libraries' warnings the log has left out. */
  noteFolded(): void {
    const folded = this.reader.problems.filter(({ library, isDetail }) => library && !isDetail);
    const names = [...new Set(folded.map(({ library = '' }) => library))];
    const amount = `${folded.length < mostProblemsOfAKind ? '' : 'Over '}${count(folded.length, 'warning')}`;
    if (folded.length > 0)
      this.log('step', `${amount} inside ${listWords(names)} folded. Problems, or --json, has them.`);
  }

  /** Logs lines whose problems may yet be taken back. The result puts other lines in their place. */
  logInDoubt(doubted: readonly LogLine[]): (final: readonly LogLine[]) => void {
    const earlier = [...this.reader.problems];
    logLines(this.log, doubted);
    return (final) => {
      this.reader = this.newReader(earlier);
      const shown = new Set(doubted.map(({ text }) => text));
      // The log keeps what it has shown, and gains only what is new.
      const repeats = final.every(({ text }) => shown.has(text));
      if (!repeats) return logLines(this.log, final);
      for (const { kind, text } of final) this.reader.read(kind === 'out' ? 'out' : 'err', text);
    };
  }

  /** Names count from the compiler's folder; in a stack trace, from a class path. */
  readonly lookIn = (folders: string[]): void => {
    this.folders = [...new Set([...folders, ...this.folders])];
    this.located.clear();
  };

  /** The file that a printed name means, if it exists. */
  locate(name: string): string | undefined {
    if (!this.located.has(name)) this.located.set(name, this.folders.map((from) => resolve(from, name)).find(isFile));
    return this.located.get(name);
  }

  lines(): LogLine[] {
    this.trim();
    const note: LogLine = { kind: 'warning', text: `The first ${this.dropped} lines were not kept.` };
    return [...(this.dropped > 0 ? [note] : []), ...this.kept];
  }

  private newReader(problems: Problem[] = []): ProblemReader {
    const locate = (place: Place) => {
      const file = this.locate(place.file);
      return file === undefined ? undefined : { ...place, file };
    };
    const libraryOf = ({ file }: Place) =>
      this.cache && isInside(this.cache, file) ? relative(this.cache, file).split(sep)[0] : undefined;
    return new ProblemReader(locate, problems, libraryOf);
  }

  private trim(): void {
    this.dropped += Math.max(0, this.kept.length - mostKeptLines);
    this.kept = this.kept.slice(-mostKeptLines);
  }
}
