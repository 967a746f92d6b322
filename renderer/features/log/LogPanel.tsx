import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown } from 'lucide-react';
import { useCallback, useEffect, useLayoutEffect, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { ProjectProps } from '../../app/feature';
import { shortcutLabel } from '../../app/shortcuts';
import { BlankSlate } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { LinkedLine } from './LinkedLine';
import { logOf, useLog, useMatches } from './store';

const lineHeight = 19;
const estimateSize = () => lineHeight;
const tailLines = 1000;

export function LogPanel({ project }: ProjectProps) {
  const { query } = useLog();
  const buffer = logOf(project.path);
  const { lines } = buffer;
  const { line: matchedLine } = useMatches(project.path);
  const scroller = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  // The virtualiser goes over all of its rows whenever one is added. So it is given only the tail, with blank space
  // standing in for the rest, until the user leaves the end and comes near that space.
  const [heldAt, setHeldAt] = useState<number>();
  const isFollowing = heldAt === undefined;
  const first = Math.min(heldAt ?? Infinity, Math.max(0, Math.floor(lines.length / tailLines) - 1) * tailLines);
  const follow = () => setHeldAt(undefined);
  const rows = useVirtualizer({
    count: lines.length - first,
    getItemKey: useCallback((index: number) => first + index, [first]),
    getScrollElement: () => scroller.current,
    estimateSize,
    overscan: 12,
    paddingStart: 6 + first * lineHeight,
    paddingEnd: 6,
    useFlushSync: false,
  });

  // biome-ignore lint/correctness/useExhaustiveDependencies: a cleared log is followed again
  useEffect(() => setHeldAt(undefined), [buffer]);
  useLayoutEffect(() => {
    if (!isFollowing || !scroller.current) return;
    scroller.current.scrollTop = scroller.current.scrollHeight;
    lastTop.current = scroller.current.scrollTop;
  });
  useEffect(() => {
    if (matchedLine === undefined) return;
    // At once, because the match may lie before the tail.
    const frame = requestAnimationFrame(() => {
      flushSync(() => setHeldAt(0));
      rows.scrollToIndex(matchedLine, { align: 'center' });
    });
    return () => cancelAnimationFrame(frame);
  }, [matchedLine, rows]);

  const onScroll = ({ currentTarget: { scrollTop, scrollHeight, clientHeight } }: React.UIEvent) => {
    // Growth alone never moves the view up, so only the user can stop the following.
    if (scrollHeight - scrollTop - clientHeight < lineHeight) follow();
    else if (scrollTop < lastTop.current) setHeldAt(scrollTop < (first + 100) * lineHeight ? 0 : first);
    lastTop.current = scrollTop;
  };

  return (
    <>
      <div
        ref={scroller}
        className="log scroll"
        role="log"
        aria-label="Build log"
        tabIndex={0}
        onScroll={onScroll}
        onWheel={(event) => event.deltaY < 0 && event.currentTarget.scrollTop > 0 && setHeldAt(first)}
      >
        {lines.length === 0 ? (
          <BlankSlate
            title="Nothing here yet"
            text={`Press ${shortcutLabel('Mod+B')} to compile. The compiler's output appears here as it runs.`}
          />
        ) : (
          <div className="log-lines" style={{ height: rows.getTotalSize() }}>
            {rows.getVirtualItems().map(({ index, start }) => (
              <div
                key={first + index}
                ref={rows.measureElement}
                data-index={index}
                data-kind={lines[first + index]?.kind}
                className={first + index === matchedLine ? 'log-line is-match' : 'log-line'}
                style={{ top: start }}
              >
                <LinkedLine project={project.path} text={lines[first + index]?.text ?? ''} query={query} />
              </div>
            ))}
          </div>
        )}
      </div>
      {!isFollowing && lines.length > 0 && (
        <Button className="log-follow" icon={ArrowDown} onClick={follow}>
          Follow the end
        </Button>
      )}
    </>
  );
}
