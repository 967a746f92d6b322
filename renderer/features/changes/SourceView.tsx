import { useVirtualizer } from '@tanstack/react-virtual';
import type { KeyboardEvent } from 'react';
import { useEffect, useId, useMemo, useRef, useState } from 'react';
import type { ChangedFile, FileSides } from '../../../shared/contract/inside';
import type { Failure } from '../../../shared/errors';
import { toFailure } from '../../../shared/errors';
import { BlankSlate } from '../../ui/BlankSlate';
import { Callout } from '../../ui/Callout';
import { containsWords } from '../../ui/filter';
import { FileDiff } from './FileDiff';

const rowHeight = 28;
const looks = { added: ['+', 'success'], removed: ['−', 'danger'], changed: ['•', 'warning'] } as const;

interface FileListProps {
  files: ChangedFile[];
  selected: string;
  onSelect(path: string): void;
}

function FileList({ files, selected, onSelect }: FileListProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const id = useId();
  const used = files.filter(({ isUsed }) => isUsed);
  const rows =
    used.length > 0
      ? [
          'Used by this project',
          ...used,
          ...(files.length > used.length ? ['Other files'] : []),
          ...files.slice(used.length),
        ]
      : files;
  const list = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 10,
  });
  const place = files.findIndex(({ path }) => path === selected);
  const onKeyDown = (event: KeyboardEvent) => {
    const places: Record<string, number> = { ArrowDown: place + 1, ArrowUp: place - 1, Home: 0, End: files.length - 1 };
    const next = files[places[event.key] ?? -1];
    if (!next) return;
    event.preventDefault();
    onSelect(next.path);
    list.scrollToIndex(rows.indexOf(next));
  };
  return (
    <div
      ref={scroller}
      className="diff-files"
      role="listbox"
      aria-label="Changed files"
      aria-activedescendant={id}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start: top }) => {
          const row = rows[index] ?? '';
          if (typeof row === 'string')
            return (
              <div key={row} className="diff-file eyebrow" style={{ top }} aria-hidden>
                {row}
              </div>
            );
          const { path, kind } = row;
          const [symbol, tone] = looks[kind];
          const cut = path.lastIndexOf('/') + 1;
          return (
            // biome-ignore lint/a11y/useKeyWithClickEvents: the list takes the keys
            <div
              key={path}
              id={path === selected ? id : undefined}
              className={`diff-file tone-${tone}`}
              style={{ top }}
              role="option"
              tabIndex={-1}
              title={path}
              aria-label={`${path}, ${kind}`}
              aria-selected={path === selected}
              onClick={() => onSelect(path)}
            >
              <span className="muted truncate diff-folder">{path.slice(0, cut)}</span>
              <span className="truncate">{path.slice(cut)}</span>
              <span className="toned diff-kind">{symbol}</span>
            </div>
          );
        })}
      </div>
    </div>
  );
}

interface SourceViewProps {
  files: ChangedFile[];
  filter: string;
  read(path: string): Promise<FileSides>;
}

/** The files on the left, and one's diff on the right. The last diff stays up while the next is read. */
export function SourceView({ files: all, filter, read }: SourceViewProps) {
  const files = useMemo(() => all.filter(({ path }) => containsWords(path, filter)), [all, filter]);
  const [chosen, choose] = useState<string>();
  const path = (files.find((file) => file.path === chosen) ?? files[0])?.path;
  const [shown, show] = useState<{ path: string; sides?: FileSides; failure?: Failure }>();
  useEffect(() => {
    let isCurrent = true;
    if (path)
      read(path).then(
        (sides) => isCurrent && show({ path, sides }),
        (error) => isCurrent && show({ path, failure: toFailure(error) }),
      );
    return () => {
      isCurrent = false;
    };
  }, [path, read]);
  if (!path)
    return all.length > 0 ? (
      <BlankSlate title="No file matches" text="The filter looks at the files' paths." />
    ) : (
      <BlankSlate title="No file differs" text="Line ends alone do not count." />
    );
  return (
    <div className="box diff-split">
      <FileList files={files} selected={path} onSelect={choose} />
      <div className="diff-pane">
        {shown?.failure && <Callout {...shown.failure} />}
        {shown?.sides && <FileDiff key={shown.path} path={shown.path} sides={shown.sides} />}
      </div>
    </div>
  );
}
