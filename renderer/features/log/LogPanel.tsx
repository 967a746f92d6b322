import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown } from 'lucide-react';
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import type { ProjectProps } from '../../app/feature';
import { shortcutLabel } from '../../app/shortcuts';
import { BlankSlate } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { LinkedLine } from './LinkedLine';
import { logOf, useLog, useMatches } from './store';

const lineHeight = 19;
const estimateSize = () => lineHeight;

export function LogPanel({ project }: ProjectProps) {
  const { query } = useLog();
  const buffer = logOf(project.path);
  const { lines } = buffer;
  const { line: matchedLine } = useMatches(project.path);
  const scroller = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  const [isFollowing, setFollowing] = useState(true);
  const rows = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize,
    overscan: 12,
    paddingStart: 6,
    paddingEnd: 6,
    useFlushSync: false,
  });

  // biome-ignore lint/correctness/useExhaustiveDependencies: a cleared log is followed again
  useEffect(() => setFollowing(true), [buffer]);
  useLayoutEffect(() => {
    if (!isFollowing || !scroller.current) return;
    scroller.current.scrollTop = scroller.current.scrollHeight;
    lastTop.current = scroller.current.scrollTop;
  });
  useEffect(() => {
    if (matchedLine === undefined) return;
    setFollowing(false);
    rows.scrollToIndex(matchedLine, { align: 'center' });
  }, [matchedLine, rows]);

  const onScroll = ({ currentTarget: { scrollTop, scrollHeight, clientHeight } }: React.UIEvent) => {
    // Growth alone never moves the view up, so only the user can stop the following.
    if (scrollHeight - scrollTop - clientHeight < lineHeight) setFollowing(true);
    else if (scrollTop < lastTop.current) setFollowing(false);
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
        onWheel={(event) => event.deltaY < 0 && event.currentTarget.scrollTop > 0 && setFollowing(false)}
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
                key={index}
                ref={rows.measureElement}
                data-index={index}
                data-kind={lines[index]?.kind}
                className={index === matchedLine ? 'log-line is-match' : 'log-line'}
                style={{ top: start }}
              >
                <LinkedLine project={project.path} text={lines[index]?.text ?? ''} query={query} />
              </div>
            ))}
          </div>
        )}
      </div>
      {!isFollowing && lines.length > 0 && (
        <Button className="log-follow" icon={ArrowDown} onClick={() => setFollowing(true)}>
          Follow the end
        </Button>
      )}
    </>
  );
}
