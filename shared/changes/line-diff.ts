import { diffArrays } from 'diff';
import type { FileSides } from '../contract/inside';

export interface DiffLine {
  sign: ' ' | '+' | '-';
  /** With its line end, if it has one. */
  text: string;
  /** Its numbers on each side, from 1. On the side that lacks it, that of the next line. */
  before: number;
  after: number;
}

/** Beyond this, what lies between the equal ends of a file is shown as replaced. */
const mostEdits = 4000;
export const contextLines = 3;

export const withLf = (text: string): string => text.replace(/\r\n?/g, '\n');
const linesOf = (text: string) => (text ? withLf(text).split(/(?<=\n)/) : []);

/** The places of the lines that stay. As in git, those that only one side has are set aside first, which is most of the work. */
function commonLines(before: string[], after: string[]): [number, number][] {
  const placesIn = (own: string[], other: Set<string>) => own.flatMap((line, place) => (other.has(line) ? place : []));
  const [left, right] = [placesIn(before, new Set(after)), placesIn(after, new Set(before))];
  const comparator = (one: number, other: number) => before[one] === after[other];
  const pairs: [number, number][] = [];
  let at = 0;
  for (const { added, removed, value } of diffArrays(left, right, { comparator, maxEditLength: mostEdits }) ?? []) {
    if (removed) at += value.length;
    else if (!added) for (const place of value) pairs.push([left[at++] as number, place]);
  }
  return pairs;
}

/** Every line of two texts, whatever their line ends. */
export function diffLines(beforeText: string, afterText: string): DiffLine[] {
  const [before, after] = [linesOf(beforeText), linesOf(afterText)];
  const lines: DiffLine[] = [];
  let [left, right] = [0, 0];
  const take = (sign: DiffLine['sign']) => {
    lines.push({
      sign,
      text: (sign === '+' ? after[right] : before[left]) as string,
      before: left + 1,
      after: right + 1,
    });
    if (sign !== '+') left += 1;
    if (sign !== '-') right += 1;
  };
  for (const [nextLeft, nextRight] of [...commonLines(before, after), [before.length, after.length] as const]) {
    while (left < nextLeft) take('-');
    while (right < nextRight) take('+');
    if (left < before.length) take(' ');
  }
  return lines;
}

/** The stretches of lines that are changed, near a change, or `opened`, as their first places and their ends. */
export function hunksOf(lines: readonly DiffLine[], opened?: ReadonlySet<number>): [start: number, end: number][] {
  const hunks: [number, number][] = [];
  lines.forEach(({ sign }, place) => {
    if (sign === ' ' && !opened?.has(place)) return;
    const reach = sign === ' ' ? 0 : contextLines;
    const [start, end] = [Math.max(0, place - reach), Math.min(lines.length, place + reach + 1)];
    let hunk: [number, number] = [start, end];
    for (let last = hunks.at(-1); last && last[1] >= hunk[0]; last = hunks.at(-1)) {
      hunk = [Math.min(last[0], hunk[0]), Math.max(last[1], hunk[1])];
      hunks.pop();
    }
    hunks.push(hunk);
  });
  return hunks;
}

export function hunkHeader(lines: readonly DiffLine[]): string {
  const range = (side: 'before' | 'after', absent: string) => {
    const length = lines.filter(({ sign }) => sign !== absent).length;
    return `${(lines[0]?.[side] ?? 1) - (length === 0 ? 1 : 0)},${length}`;
  };
  return `@@ -${range('before', '+')} +${range('after', '-')} @@`;
}

/** A diff that `git apply` takes. Its lines end as those of the original do. */
export function unifiedDiff(path: string, { before, after, isBinary }: FileSides): string {
  if (isBinary) return `Binary files a/${path} and b/${path} differ\n`;
  const lines = diffLines(before ?? '', after ?? '');
  const lineEnd = before?.includes('\r\n') ? '\r\n' : '\n';
  const spelt = ({ sign, text }: DiffLine) =>
    text.endsWith('\n') ? sign + text.slice(0, -1) + lineEnd : `${sign}${text}\n\\ No newline at end of file\n`;
  const hunks = hunksOf(lines).map(([start, end]) => lines.slice(start, end));
  const name = (side: string, text?: string) => (text === undefined ? '/dev/null' : `${side}/${path}`);
  const body = hunks.map((hunk) => `${hunkHeader(hunk)}\n${hunk.map(spelt).join('')}`).join('');
  return body && `--- ${name('a', before)}\n+++ ${name('b', after)}\n${body}`;
}
