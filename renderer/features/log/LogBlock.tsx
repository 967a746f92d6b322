import { memo, useLayoutEffect, useRef } from 'react';
import type { LogLine } from '../../../shared/log';
import { type BlockLayout, blockLines } from './blocks';
import { LinkedLine } from './LinkedLine';

interface LogBlockProps {
  project: string;
  lines: readonly LogLine[];
  layout: BlockLayout;
  block: number;
  /** Given apart, since `lines` grows in place. */
  end: number;
  /** Only so that the block is drawn again when an open line grows. */
  last?: LogLine;
  query: string;
  matchedLine?: number;
}

/** A run of lines that is on show. */
export const LogBlock = memo(function LogBlock({
  project,
  lines,
  layout,
  block,
  end,
  query,
  matchedLine,
}: LogBlockProps) {
  const element = useRef<HTMLDivElement>(null);
  const start = block * blockLines;
  useLayoutEffect(() => {
    if (element.current?.offsetHeight) layout.measure(block, end - start, element.current.offsetHeight);
  });
  return (
    <div ref={element}>
      {lines.slice(start, end).map(({ kind, text }, offset) => (
        <div
          // biome-ignore lint/suspicious/noArrayIndexKey: the lines have no identity but their place
          key={offset}
          data-kind={kind}
          className={start + offset === matchedLine ? 'log-line is-match' : 'log-line'}
        >
          <LinkedLine project={project} text={text} query={query} />
        </div>
      ))}
    </div>
  );
});
