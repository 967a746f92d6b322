import { useVirtualizer } from '@tanstack/react-virtual';
import { UnfoldVertical } from 'lucide-react';
import { useMemo, useRef, useState } from 'react';
import type { DiffLine } from '../../../shared/changes/line-diff';
import { diffLines, hunkHeader, hunksOf } from '../../../shared/changes/line-diff';
import type { FileSides } from '../../../shared/contract/inside';
import { formatAmount } from '../../../shared/format';
import { BlankSlate } from '../../ui/BlankSlate';

const rowHeight = 20;
const linesPerClick = 20;
const longestLine = 1000;
const tones = { '+': 'tone-success', '-': 'tone-danger', ' ': '' };

/** A line by its place, or the lines that are hidden up to a hunk. */
type Row = number | { hidden: [start: number, end: number]; header: string };

function rowsOf(lines: DiffLine[], opened: ReadonlySet<number>): Row[] {
  const rows: Row[] = [];
  let next = 0;
  for (const [start, end] of hunksOf(lines, opened)) {
    if (start > next) rows.push({ hidden: [next, start], header: hunkHeader(lines.slice(start, end)) });
    for (next = start; next < end; next++) rows.push(next);
  }
  return next < lines.length ? [...rows, { hidden: [next, lines.length], header: '' }] : rows;
}

/** Where as many lines were added as removed, each is taken for the other's edit. */
function partnersIn(lines: DiffLine[]): Map<number, number> {
  const partners = new Map<number, number>();
  const signs = lines.map(({ sign }) => sign).join('');
  for (const { index, 1: removed = '', 2: added = '' } of signs.matchAll(/(-+)(\+*)/g))
    for (let at = index; removed.length === added.length && at < index + removed.length; at++)
      partners.set(at, at + added.length).set(at + added.length, at);
  return partners;
}

/** A line, with the part in which it differs from its partner marked. */
function LineText({ text, other }: { text: string; other?: string }) {
  if (other === undefined) return text;
  const most = Math.min(text.length, other.length);
  let [start, tail] = [0, 0];
  while (start < most && text[start] === other[start]) start++;
  while (tail < most - start && text.at(-1 - tail) === other.at(-1 - tail)) tail++;
  return (
    <>
      {text.slice(0, start)}
      <span className="diff-changed">{text.slice(start, text.length - tail)}</span>
      {text.slice(text.length - tail)}
    </>
  );
}

const shownText = ({ text }: DiffLine) =>
  text.length > longestLine ? `${text.slice(0, longestLine)}…` : text.replace('\n', '');

export function FileDiff({ path, sides }: { path: string; sides: FileSides }) {
  const scroller = useRef<HTMLDivElement>(null);
  const lines = useMemo(() => diffLines(sides.before ?? '', sides.after ?? ''), [sides]);
  const partners = useMemo(() => partnersIn(lines), [lines]);
  const [opened, setOpened] = useState<ReadonlySet<number>>(new Set());
  const rows = useMemo(() => rowsOf(lines, opened), [lines, opened]);
  const { added, removed, columns } = useMemo(
    () => ({
      added: lines.filter(({ sign }) => sign === '+').length,
      removed: lines.filter(({ sign }) => sign === '-').length,
      columns: rows.reduce<number>(
        (most, row) =>
          typeof row === 'number'
            ? Math.max(most, shownText(lines[row] as DiffLine).replaceAll('\t', '    ').length)
            : most,
        0,
      ),
    }),
    [lines, rows],
  );
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 12,
  });
  const open = ([start, end]: [number, number]) => {
    // The lines beside the hunks on both sides.
    const isNear = (place: number) =>
      (start > 0 && place < start + linesPerClick) || (end < lines.length && place >= end - linesPerClick);
    setOpened(new Set([...opened, ...Array.from({ length: end - start }, (_, at) => start + at).filter(isNear)]));
  };
  const drawRow = (row: Row, top: number) => {
    if (typeof row !== 'number')
      return (
        <button
          key={`from ${row.hidden[0]}`}
          type="button"
          className="diff-row diff-hunk"
          style={{ top }}
          aria-label="Show more lines"
          onClick={() => open(row.hidden)}
        >
          <UnfoldVertical /> {row.header}
        </button>
      );
    const line = lines[row] as DiffLine;
    const partner = lines[partners.get(row) ?? -1];
    return (
      <div key={row} className={`diff-row ${tones[line.sign]}`} style={{ top }}>
        <span className="diff-number">{line.sign !== '+' && line.before}</span>
        <span className="diff-number">{line.sign !== '-' && line.after}</span>
        <span className="diff-sign">{line.sign}</span>
        <span>
          <LineText text={shownText(line)} other={partner && shownText(partner)} />
        </span>
      </div>
    );
  };
  const whyEmpty = sides.isBinary
    ? 'It is binary, or too large to show.'
    : lines.length === 0
      ? 'It is empty.'
      : 'Only its encoding differs.';
  return (
    <>
      <div className="diff-head row small">
        <b className="grow truncate">{path}</b>
        {added > 0 && <span className="toned tone-success">+{formatAmount(added)}</span>}
        {removed > 0 && <span className="toned tone-danger">−{formatAmount(removed)}</span>}
      </div>
      {added + removed === 0 ? (
        <BlankSlate title="No lines to show" text={whyEmpty} />
      ) : (
        <section ref={scroller} className="scroll mono" aria-label={`Diff of ${path}`} tabIndex={0}>
          <div className="diff-rows" style={{ height: list.getTotalSize(), width: `calc(${columns}ch + 130px)` }}>
            {list.getVirtualItems().map(({ index, start }) => drawRow(rows[index] as Row, start))}
          </div>
        </section>
      )}
    </>
  );
}
