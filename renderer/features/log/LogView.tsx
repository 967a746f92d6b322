import { ArrowDown } from 'lucide-react';
import type { ReactNode } from 'react';
import { type UIEvent, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { Button } from '../../ui/Button';
import { BlockLayout, blockLines, lineHeight } from './blocks';
import type { LogBuffer } from './buffer';
import { LogBlock } from './LogBlock';
import { useLog, useMatches } from './store';

interface LogViewProps {
  project: string;
  buffer: LogBuffer;
  label: string;
  /** For while it is empty. */
  children?: ReactNode;
}

/** A log of any length, which follows its end, with its places as links and the search marked. */
export function LogView({ project, buffer, label, children }: LogViewProps) {
  const { query, matchNumber } = useLog();
  const { lines } = buffer;
  const { line: matchedLine } = useMatches(buffer);
  const scroller = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  /** The block that the user has scrolled to. Absent while the end is followed. */
  const [heldAt, setHeldAt] = useState<number>();
  const blockCount = Math.ceil(lines.length / blockLines);
  const blocksPerScreen = Math.ceil(innerHeight / (blockLines * lineHeight));
  const current = Math.min(heldAt ?? blockCount, blockCount - 1);
  const firstShown = Math.max(0, current - blocksPerScreen);
  const endShown = Math.min(blockCount, current + blocksPerScreen + 1);
  // biome-ignore lint/correctness/useExhaustiveDependencies: other lines wrap in other places
  const layout = useMemo(() => new BlockLayout(), [lines]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: a cleared log is followed again
  useEffect(() => setHeldAt(undefined), [buffer]);
  useLayoutEffect(() => {
    if (heldAt !== undefined || !scroller.current) return;
    scroller.current.scrollTop = scroller.current.scrollHeight;
    lastTop.current = scroller.current.scrollTop;
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: Enter returns to an only match too
  useEffect(() => {
    if (matchedLine === undefined) return;
    const frame = requestAnimationFrame(() => {
      flushSync(() => setHeldAt(Math.floor(matchedLine / blockLines)));
      const view = scroller.current;
      const match = view?.querySelector<HTMLElement>('.is-match');
      if (view && match) view.scrollTop = match.offsetTop - (view.clientHeight - match.offsetHeight) / 2;
    });
    return () => cancelAnimationFrame(frame);
  }, [matchedLine, matchNumber]);

  const onScroll = ({ currentTarget: view }: UIEvent) => {
    // Growth alone never moves the view up, so only the user can stop the following.
    if (view.scrollHeight - view.scrollTop - view.clientHeight < lineHeight) setHeldAt(undefined);
    else if (heldAt !== undefined || view.scrollTop < lastTop.current) setHeldAt(layout.blockAt(view.scrollTop));
    lastTop.current = view.scrollTop;
  };

  return (
    <>
      <div
        ref={scroller}
        className={heldAt === undefined ? 'log scroll is-following' : 'log scroll'}
        role="log"
        aria-label={label}
        tabIndex={0}
        onScroll={onScroll}
        onWheel={({ deltaY, currentTarget: view }) =>
          deltaY < 0 && view.scrollTop > 0 && setHeldAt(layout.blockAt(view.scrollTop))
        }
      >
        {lines.length === 0 ? (
          children
        ) : (
          <div className="log-lines">
            <div className="log-blank" style={{ height: layout.heightOf(0, firstShown, lines.length) }} />
            {Array.from({ length: endShown - firstShown }, (_, index) => firstShown + index).map((block) => (
              <LogBlock
                key={block}
                project={project}
                lines={lines}
                layout={layout}
                block={block}
                end={Math.min(lines.length, (block + 1) * blockLines)}
                last={lines[Math.min(lines.length, (block + 1) * blockLines) - 1]}
                query={query}
                matchedLine={matchedLine}
              />
            ))}
            <div className="log-blank" style={{ height: layout.heightOf(endShown, blockCount, lines.length) }} />
          </div>
        )}
      </div>
      {heldAt !== undefined && lines.length > 0 && (
        <Button className="log-follow" icon={ArrowDown} onClick={() => setHeldAt(undefined)}>
          Follow the end
        </Button>
      )}
    </>
  );
}
