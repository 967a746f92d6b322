import type { Failure } from '../errors';
import { startOf } from '../limits';
import { findPlace, type Mention, type Place } from './place';
import { plainText } from './terminal-text';

export interface Problem {
  kind: 'error' | 'warning' | 'info' | 'trace' | 'frame';
  message: string;
  place?: Place;
  /** It says more about the one before it. */
  isDetail?: boolean;
  /** Set for a warning about a downloaded library's own code. */
  library?: string;
}

export const mostProblemsOfAKind = 1000;
const longestMessage = 2000;
const prettyKinds: Record<string, Problem['kind']> = { ERROR: 'error', WARNING: 'warning', INFO: 'info', HINT: 'info' };
const prettyHeading = /^(\s*)(?:\[(ERROR|WARNING|INFO|HINT)\]| (ERROR|WARNING|INFO|HINT) )\s*(.*)$/;
const unplacedError =
  /^(?:\w*Error:|Fatal error|Type not found|Uncaught exception|Invalid commandline|Could not process)/;

export const countOf = (problems: readonly Problem[], kind: Problem['kind']): number =>
  problems.filter((problem) => problem.kind === kind && !problem.isDetail).length;

/** Reads the compiler's classic, indent and pretty formats, traces and stack frames, a line at a time. */
export class ProblemReader {
  private readonly counts = new Map<string, number>();
  private readonly lastLines = { out: [] as string[], err: [] as string[] };
  private last?: Problem;
  /** The pretty message whose text is still to come. */
  private pretty?: Problem;

  /** `locate` turns a place as it was printed into one that exists, if it can. */
  constructor(
    private readonly locate: (place: Place) => Place | undefined = (place) => place,
    readonly problems: Problem[] = [],
    private readonly libraryOf?: (place: Place) => string | undefined,
  ) {}

  /** Gives the library, if the line is part of a warning about one. */
  read(stream: 'out' | 'err', raw: string): string | undefined {
    const before = this.last;
    const text = plainText(startOf(raw, longestMessage)).trimEnd();
    if (text !== '') this.readLine(stream, text);
    const problem = this.last !== before || this.pretty ? this.last : undefined;
    // A warning explains no failure.
    if (text !== '' && problem?.kind !== 'warning' && this.lastLines[stream].push(text) > 3)
      this.lastLines[stream].shift();
    return problem?.library;
  }

  private readLine(stream: 'out' | 'err', text: string): void {
    if (stream === 'out' && (this.counts.get('trace') ?? 0) >= mostProblemsOfAKind) return;
    if (this.readPretty(text)) return;
    const mention = findPlace(text);
    if (mention?.form === 'message') this.readClassic(stream, text, mention);
    else if (mention?.form === 'frame') this.add('frame', text.trim(), mention.place);
    else if (mention) this.add('trace', text.slice(mention.end + 2), mention.place);
    else if (stream === 'err') this.readUnplaced(text.replace(/^\(unknown\) : /, 'Error: '));
  }

  /** Makes sure that a failure shows at least one error. */
  failed(exitCode: number): void {
    if (countOf(this.problems, 'error') > 0) return;
    const lines = this.lastLines.err.length > 0 ? this.lastLines.err : this.lastLines.out;
    const place = findPlace(lines.at(-1) ?? '');
    const message = [`It ended with exit code ${exitCode}.`, ...lines].join('\n');
    this.add('error', message, place?.form === 'message' ? place.place : undefined);
  }

  addFailure({ message, hint }: Failure): void {
    this.add('error', hint ? `${message}\n${hint}` : message, findPlace(message)?.place);
  }

  private readPretty(text: string): boolean {
    const [, indent, bracketed, coloured, rest = ''] = prettyHeading.exec(text) ?? [];
    const kind = prettyKinds[bracketed ?? coloured ?? ''];
    const mention = kind && findPlace(rest.replace(/^\(macro\) /, ''));
    // A program's own log may have such headings too, so one without a place must look like the compiler's.
    if (kind && (mention || /^(\(unknown|\(macro\)|--?[a-z])|^$/.test(rest))) {
      this.pretty = this.add(kind, '', mention?.place, Boolean(indent));
      return true;
    }
    const { pretty } = this;
    if (!pretty) return false;
    const nested = /^\s+-> +(.*)$/.exec(text);
    const [, sourceLine, said] = /^\s*(\d*|-) *\|(.*)$/.exec(text) ?? [];
    if (nested) this.pretty = this.add(pretty.kind, '', findPlace(nested[1] ?? '')?.place, true);
    else if (said === undefined) this.pretty = /^\s*\[?\.{3}\]?$/.test(text) ? pretty : undefined;
    else if (!sourceLine && !/^[\s^]*$/.test(said) && pretty.message.length < longestMessage)
      pretty.message += (pretty.message && '\n') + said.trim();
    return this.pretty !== undefined;
  }

  private readClassic(stream: 'out' | 'err', text: string, { place, start, end }: Mention): void {
    const [, level, dots, message = ''] = /^(?: : )?(?:(Warning|Info) : )?(\.\.\. )?(.*)$/s.exec(text.slice(end)) ?? [];
    // Context.info looks just like an error, but goes to stdout.
    const kind = level === 'Warning' ? 'warning' : level || stream === 'out' ? 'info' : 'error';
    // Haxe 4.1 marks a continuation only by repeating the place.
    const repeats = this.last?.kind === kind && JSON.stringify(this.last.place) === JSON.stringify(this.locate(place));
    const isCaller = message.startsWith('Called from');
    const continued = dots || start > 0 || isCaller || repeats ? this.last : undefined;
    this.add(isCaller ? 'frame' : (continued?.kind ?? kind), message, place, Boolean(continued));
  }

  private readUnplaced(text: string): void {
    const warning = /^(?:Error: )?Warning ?: (.*)$/.exec(text)?.[1];
    if (warning) this.add('warning', warning);
    else if (unplacedError.test(text)) {
      const thrown = /__exceptionMessage => (.*?)(?:, _|, \w+ =>| }$)/.exec(text)?.[1];
      this.add('error', thrown ? `Uncaught exception - ${thrown}` : text.replace(/^Error: (: )?/, ''));
    }
  }

  private tally(key: string): boolean {
    this.counts.set(key, (this.counts.get(key) ?? 0) + 1);
    return (this.counts.get(key) ?? 0) > mostProblemsOfAKind;
  }

  private add(kind: Problem['kind'], message: string, printed?: Place, isDetail = false): Problem {
    const count = (this.counts.get(kind) ?? 0) + 1;
    this.counts.set(kind, count);
    if (count > mostProblemsOfAKind && kind !== 'warning') return { kind, message };
    const place = printed && this.locate(printed);
    const library = kind === 'warning' && (isDetail ? this.last?.library : place && this.libraryOf?.(place));
    const problem: Problem = {
      kind,
      message,
      ...(place && { place }),
      ...(isDetail && { isDetail }),
      ...(library && { library }),
    };
    // A library's warnings must not use up the room of the project's own.
    const isFull = library ? this.tally('library') : count > mostProblemsOfAKind;
    if (library) this.counts.set(kind, count - 1);
    // A frame that leads nowhere, such as one inside Node, is only noise.
    if (!isFull && (place || kind !== 'frame')) this.problems.push(problem);
    if (kind !== 'trace') this.last = problem;
    return problem;
  }
}
