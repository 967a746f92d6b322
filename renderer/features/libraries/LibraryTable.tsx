import { useVirtualizer } from '@tanstack/react-virtual';
import { KeyRound } from 'lucide-react';
import { useRef } from 'react';
import type { Outdated } from '../../../shared/contract/libraries';
import type { LibraryNode } from '../../../shared/graph/model';
import type { GraphWalker } from '../../../shared/graph/walk';
import { sourceLabel } from '../../../shared/pins/changes';
import { Badge } from '../../ui/Badge';
import { toneOfMark } from './tones';
import { UpdateBadges } from './UpdateBadges';

const rowHeight = 34;

interface TableProps {
  project: string;
  libraries: LibraryNode[];
  walker: GraphWalker;
  selected?: string;
  updateOf(node: LibraryNode): Outdated | undefined;
  onSelect(id: string): void;
}

interface RowProps extends Omit<TableProps, 'libraries'> {
  node: LibraryNode;
  hasLicences: boolean;
}

const sourceOf = (node: LibraryNode) =>
  node.text === undefined
    ? ''
    : `${sourceLabel({ isLinked: false, ...node })}${node.origin?.commit ? `#${node.origin.commit.slice(0, 7)}` : ''}`;

/** Nearly every repository is on GitHub, so its name is left to the tooltip. */
const shortSource = (node: LibraryNode) => sourceOf(node).replace(/^github\.com\//, '');

const mostUsers = 2;

function Row({ project, node, walker, selected, updateOf, onSelect, hasLicences }: RowProps) {
  const users = walker.neighbours(node.id, 'up').map(({ name }) => name);
  const state = node.state === 'unpinned' ? 'no pin' : (node.state ?? 'ready');
  const update = updateOf(node);
  return (
    <tr className={node.id === selected ? 'is-selected' : undefined} onClick={() => onSelect(node.id)}>
      <td>
        <button type="button" className="library-name truncate" aria-pressed={node.id === selected}>
          {node.name}
        </button>
      </td>
      <td>
        <span className="row">
          <span className="truncate">{node.version}</span>
          {update && <UpdateBadges project={project} update={update} />}
        </span>
      </td>
      <td>
        <span className="row library-state">
          <Badge tone={toneOfMark(state)}>{state}</Badge>
          {node.isPatched && <Badge tone={toneOfMark('patched')}>patched</Badge>}
          {node.hold && <Badge title={`${node.hold.by} holds it to ${node.hold.range}`}>held</Badge>}
          {node.clash && <Badge tone="warning">clash</Badge>}
          {node.holdsToken && (
            <Badge tone="danger" icon={KeyRound}>
              token
            </Badge>
          )}
          {node.doNotCommit && <Badge tone="warning">do not commit</Badge>}
        </span>
      </td>
      <td className="muted from-medium" title={sourceOf(node)}>
        {shortSource(node)}
      </td>
      {hasLicences && <td className="muted from-wide">{node.license}</td>}
      <td className="muted from-medium">{walker.roleOf(node.id)}</td>
      <td className="muted from-wide library-needed-by" title={users.join(', ')}>
        <span className="row library-users">
          <span className="truncate">{users.slice(0, mostUsers).join(', ') || 'Nothing'}</span>
          {users.length > mostUsers && <span>+{users.length - mostUsers}</span>}
        </span>
      </td>
    </tr>
  );
}

export function LibraryTable({ libraries, ...shared }: TableProps) {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: libraries.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 10,
  });
  const items = rows.getVirtualItems();
  const longestName = libraries.reduce((longest, { name }) => Math.max(longest, name.length), 0);
  const longestSource = libraries.reduce((longest, node) => Math.max(longest, shortSource(node).length), 0);
  const hasLicences = libraries.some(({ license }) => license);
  const hasManyMarks = libraries.some(({ doNotCommit, holdsToken }) => doNotCommit || holdsToken);
  const stateWidth = libraries.reduce(
    (widest, { clash, isPatched, hold }) =>
      Math.max(widest, 84 + (clash ? 44 : 0) + (isPatched ? 60 : 0) + (hold ? 42 : 0)),
    0,
  );
  const updates = libraries.flatMap((node) => shared.updateOf(node) ?? []);
  return (
    <div ref={scroller} className="scroll library-table">
      <table className="table" aria-label="Libraries">
        <thead>
          <tr>
            <th style={{ width: `clamp(110px, ${longestName + 3}ch, 240px)` }}>Name</th>
            <th style={{ width: updates.some(({ hold }) => hold?.allowed) ? 200 : updates.length > 0 ? 156 : 96 }}>
              Version
            </th>
            <th style={{ width: stateWidth + (hasManyMarks ? 92 : 0) }}>State</th>
            <th className="from-medium" style={{ width: `clamp(110px, ${longestSource}ch, 28cqw)` }}>
              Source
            </th>
            {hasLicences && (
              <th className="from-wide" style={{ width: 72 }}>
                Licence
              </th>
            )}
            <th className="from-medium" style={{ width: 76 }}>
              Use
            </th>
            <th className="from-wide library-needed-by">Needed by</th>
          </tr>
        </thead>
        <tbody>
          <tr className="spacer" style={{ height: items[0]?.start ?? 0 }} />
          {items.map(
            ({ index }) =>
              libraries[index] && (
                <Row key={libraries[index].id} node={libraries[index]} hasLicences={hasLicences} {...shared} />
              ),
          )}
          <tr className="spacer" style={{ height: rows.getTotalSize() - (items.at(-1)?.end ?? 0) }} />
        </tbody>
      </table>
    </div>
  );
}
