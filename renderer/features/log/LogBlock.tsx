import { memo, useLayoutEffect, useRef } from 'react';
import type { LogLine } from '../../../shared/contract/tasks';
import { LinkedLine } from './LinkedLine';

export const lineHeight = 19;

interface LogBlockProps {
  project: string;
  lines: readonly LogLine[];
  start: number;
  end: number;
  /** Absent while the block is out of sight, when it only keeps its place. */
  query?: string;
  matchedLine?: number;
}

/** A run of lines. A log is virtual by blocks, since keeping a position for each of 200,000 lines stalls the window. */
export const LogBlock = memo(function LogBlock({ project, lines, start, end, query, matchedLine }: LogBlockProps) {
  const element = useRef<HTMLDivElement>(null);
  const addedByWrapping = useRef(0);
  const plainHeight = (end - start) * lineHeight;
  useLayoutEffect(() => {
    if (query !== undefined && element.current) addedByWrapping.current = element.current.offsetHeight - plainHeight;
  });
  if (query === undefined)
    return <div className="log-blank" style={{ height: plainHeight + addedByWrapping.current }} />;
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
