import Anser from 'anser';
import type { ReactNode } from 'react';
import { plainText } from '../../../shared/problems/terminal-text';
import { colouredText, searchPattern } from './buffer';
import { styleOf } from './colours';

interface LogTextProps {
  text: string;
  query: string;
  /** Which part of the text to draw, counted without its colour codes. */
  start?: number;
  end?: number;
}

/** A line of a program's output, in its colours, with the search marked. It is only ever text. */
export function LogText({ text, query, start = 0, end = Number.POSITIVE_INFINITY }: LogTextProps) {
  const coloured = colouredText(text);
  const plain = plainText(coloured);
  const matches = query === '' ? [] : [...plain.matchAll(new RegExp(searchPattern(query), 'gi'))];

  const marked = (from: number, to: number): ReactNode[] => {
    const pieces: ReactNode[] = [];
    let at = from;
    for (const { index, 0: match } of matches) {
      const [first, last] = [Math.max(index, from), Math.min(index + match.length, to)];
      if (first >= last) continue;
      pieces.push(plain.slice(at, first), <mark key={first}>{plain.slice(first, last)}</mark>);
      at = last;
    }
    return [...pieces, plain.slice(at, to)];
  };

  if (plain === coloured) return marked(start, end);
  let offset = 0;
  return Anser.ansiToJson(coloured, { use_classes: true, remove_empty: true }).map((part) => {
    const [from, to] = [Math.max(offset, start), Math.min(offset + part.content.length, end)];
    offset += part.content.length;
    return (
      from < to && (
        <span key={from} className="log-ink" style={styleOf(part)}>
          {marked(from, to)}
        </span>
      )
    );
  });
}
