import { type KeyboardEvent, memo, type Ref } from 'react';
import type { ComparedGraph, ComparedNode } from '../../../shared/graph/compare';
import { nodeLabel } from '../../../shared/graph/formats';
import { edgeId, marksOf } from '../../../shared/graph/model';
import { changeSymbols, changeWords } from '../../../shared/pins/changes';
import { changeTones, toneOfMark } from '../libraries/public';
import { edgePath, type Layout, nodeHeight, type Point } from './layout';

const clip = (text: string, room: number) => (text.length > room ? `${text.slice(0, Math.floor(room) - 1)}…` : text);

/** A path is known by its end, and a library by its start. */
const clipName = ({ kind, name }: ComparedNode, room: number) =>
  kind === 'file' && name.length > room ? `…${name.slice(1 - Math.floor(room))}` : clip(name, room);

function captionOf(node: ComparedNode): string {
  if (node.kind === 'file') return 'build file';
  const { version = '', origin, previous, isLinked } = node;
  if (node.text === undefined) return 'not pinned';
  if (previous?.version && previous.version !== version) return `${previous.version} → ${version}`;
  if (node.change === 'commit') return `${previous?.origin?.commit?.slice(0, 7)} → ${origin?.commit?.slice(0, 7)}`;
  return [version, isLinked ? 'folder' : origin?.kind].filter(Boolean).join(' · ');
}

interface NodeProps {
  node: ComparedNode;
  centre: Point;
  width: number;
  emphasis: string;
  isTabStop: boolean;
  isFar: boolean;
}

const Node = memo(function Node({ node, centre, width, emphasis, isTabStop, isFar }: NodeProps) {
  const { change } = node;
  const marks = marksOf(node);
  const [mark] = marks;
  const markText = marks.slice(0, 2).join(', ');
  const markWidth = markText.length * 5.3 + 13;
  const tone = change ? changeTones[change] : mark ? toneOfMark(mark) : 'success';
  const farName = clipName(node, 20);
  const isAbsent = change === 'removed' || mark === 'no pin';
  const label = `${nodeLabel(node)}${change ? `, ${changeWords[change]}` : ''}`;
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
    <g
      role="button"
      tabIndex={isTabStop ? 0 : -1}
      aria-label={label}
      aria-pressed={emphasis === 'is-selected'}
      data-node={node.id}
      className={`node is-${node.kind} tone-${tone} ${change ? 'is-changed' : ''} ${isAbsent ? 'is-absent' : ''} ${emphasis}`}
      transform={`translate(${centre.x - width / 2} ${centre.y - nodeHeight / 2})`}
    >
      <title>{label}</title>
      <rect className="node-box" width={width} height={nodeHeight} rx={9} />
      <text className="node-name" x={13} y={19}>
        {clipName(node, (width - 22) / 7.2)}
      </text>
      {node.kind === 'library' && !change && <circle className="node-dot" cx={16} cy={30.5} r={3} />}
      <text className="node-caption" x={node.kind === 'library' && !change ? 24 : 13} y={34}>
        {clip(captionOf(node), (width - 26) / 5.6)}
      </text>
      {isFar && (
        <text
          className="node-far-name"
          x={width / 2}
          y={nodeHeight / 2}
          fontSize={Math.min(23, (width - 12) / (0.55 * farName.length))}
        >
          {farName}
        </text>
      )}
      {mark && (
        <g
          className={`tone-${toneOfMark(mark)} ${markText === 'missing' ? 'node-detail' : ''}`}
          transform={`translate(${width - markWidth - 8} -8)`}
        >
          <rect className="node-mark" width={markWidth} height={15} rx={7.5} />
          <text className="node-mark-text" x={markWidth / 2} y={10.8}>
            {markText}
          </text>
        </g>
      )}
      {change && (
        <>
          <circle className="node-symbol" cx={1} cy={1} r={9} />
          <text className="node-symbol-text" x={1} y={5.2}>
            {changeSymbols[change]}
          </text>
        </>
      )}
    </g>
  );
});

interface DrawingProps {
  graph: ComparedGraph;
  layout: Layout;
  selected?: string;
  /** The selected node's paths, up and down. */
  lit?: { up: ReadonlySet<string>; down: ReadonlySet<string> };
  matches?: ReadonlySet<string>;
  tabStop?: string;
  /** Zoomed out so far that only a larger name can be read. */
  isFar: boolean;
  ref: Ref<SVGSVGElement>;
  onPick(id: string): void;
  onKey(event: KeyboardEvent, id: string): void;
}

const nodeIdOf = ({ target }: { target: EventTarget }) =>
  (target as Element).closest('[data-node]')?.getAttribute('data-node');

/** The whole graph as one SVG, which is also what gets exported. */
export function Drawing({ graph, layout, selected, lit, matches, tabStop, isFar, ref, onPick, onKey }: DrawingProps) {
  const emphasisOf = (id: string) => {
    if (id === selected) return 'is-selected';
    if (matches) return matches.has(id) ? 'is-match' : 'is-dimmed';
    return lit && !lit.up.has(id) && !lit.down.has(id) ? 'is-dimmed' : '';
  };
  // Edges that look alike share one path, which keeps a large graph quick to draw.
  const paths = new Map<string, string>([
    ['', ''],
    ['is-dimmed', ''],
  ]);
  const signs: { key: string; change: 'added' | 'removed'; at: Point }[] = [];
  for (const edge of graph.edges) {
    const [from, to] = [layout.centres.get(edge.from), layout.centres.get(edge.to)];
    if (!from || !to) continue;
    const passes = layout.passes.get(edgeId(edge)) ?? [];
    const isLit = lit && (lit.up.has(edge.to) || lit.down.has(edge.from));
    const emphasis = isLit ? 'is-lit' : lit || matches ? 'is-dimmed' : '';
    const look = `${edge.change ? `is-${edge.change}` : edge.isInCycle ? 'is-cycle' : ''} ${emphasis}`.trim();
    paths.set(look, (paths.get(look) ?? '') + edgePath(layout, from, to, passes));
    const last = passes.at(-1) ?? from;
    if (edge.change && emphasis !== 'is-dimmed' && to.x > from.x)
      signs.push({
        key: edgeId(edge),
        change: edge.change,
        at: { x: (last.x + to.x - 7) / 2, y: (last.y + to.y) / 2 },
      });
  }
  return (
    // biome-ignore lint/a11y/useSemanticElements: an SVG cannot be a fieldset
    <svg
      ref={ref}
      role="group"
      aria-label="Dependency graph"
      className={isFar ? 'drawing is-far' : 'drawing'}
      width={layout.width}
      height={layout.height}
      onClick={(event) => {
        const id = nodeIdOf(event);
        if (id) onPick(id);
        event.stopPropagation();
      }}
      onKeyDown={(event) => onKey(event, nodeIdOf(event) ?? '')}
    >
      {[...paths].map(([look, path]) => path && <path key={look} className={`edge ${look}`} d={path} />)}
      {signs.map(({ key, change, at }) => (
        <g key={key} className={`tone-${changeTones[change]}`} transform={`translate(${at.x} ${at.y})`}>
          <circle className="node-mark" r={6} />
          <text className="node-mark-text" y={3.3}>
            {changeSymbols[change]}
          </text>
        </g>
      ))}
      {graph.nodes.map((node) => (
        <Node
          key={node.id}
          node={node}
          centre={layout.centres.get(node.id) as Point}
          width={layout.nodeWidth}
          emphasis={emphasisOf(node.id)}
          isTabStop={node.id === tabStop}
          isFar={isFar}
        />
      ))}
    </svg>
  );
}
