import { type KeyboardEvent, memo, type Ref, useMemo, useState } from 'react';
import type { ComparedEdge, ComparedGraph } from '../../../shared/graph/compare';
import { edgeId } from '../../../shared/graph/model';
import { changeSymbols } from '../../../shared/pins/changes';
import { changeTones } from '../libraries/public';
import { type EdgePath, edgePaths } from './layout/edge-paths';
import type { Box, Layout } from './layout/layout';
import { Node } from './Node';

interface DrawingProps {
  graph: ComparedGraph;
  layout: Layout;
  selected?: string;
  /** The selected node's paths, up and down. */
  lit?: { up: ReadonlySet<string>; down: ReadonlySet<string> };
  matches?: ReadonlySet<string>;
  tabStop?: string;
  ref: Ref<SVGSVGElement>;
  onPick(id: string): void;
  onKey(event: KeyboardEvent, id: string): void;
}

type Shown = Pick<DrawingProps, 'graph' | 'layout' | 'selected' | 'lit' | 'matches'>;

const nodeIdOf = ({ target }: { target: EventTarget }) =>
  (target as Element).closest('[data-node]')?.getAttribute('data-node') ?? undefined;

const touches = ({ from, to }: ComparedEdge, id: string | undefined) => from === id || to === id;

const cellSize = 300;
const cellOf = ({ x, y }: Box) => `${Math.floor(x / cellSize)} ${Math.floor(y / cellSize)}`;

const Edges = memo(function Edges({
  graph,
  layout,
  selected,
  lit,
  matches,
  paths,
}: Shown & { paths: Map<string, EdgePath> }) {
  // Edges that look alike and start near each other share a path: there are few to draw, and those out of sight are skipped.
  const looks = new Map(['is-dimmed', ''].map((look) => [look, new Map<string, string>()]));
  const signs = [];
  for (const edge of graph.edges) {
    const { path = '', bend } = paths.get(edgeId(edge)) ?? {};
    const isRouted = layout.routes.has(edgeId(edge));
    if (!isRouted && !touches(edge, selected)) continue;
    const isLit = lit && (lit.up.has(edge.to) || lit.down.has(edge.from));
    const emphasis = isLit ? 'is-lit' : lit || matches ? 'is-dimmed' : '';
    const kind = edge.change ? `is-${edge.change}` : edge.isInCycle ? 'is-cycle' : isRouted ? '' : 'is-implied';
    const look = `${kind} ${emphasis}`.trim();
    const cells = looks.get(look) ?? new Map<string, string>();
    const cell = cellOf(layout.boxes.get(edge.from) as Box);
    looks.set(look, cells.set(cell, (cells.get(cell) ?? '') + path));
    if (edge.change && bend && emphasis !== 'is-dimmed')
      signs.push({ key: edgeId(edge), change: edge.change, ...bend });
  }
  return (
    <>
      {[...looks].flatMap(([look, cells]) =>
        [...cells].map(([cell, path]) => <path key={`${look} ${cell}`} className={`edge ${look}`} d={path} />),
      )}
      {signs.map(({ key, change, x, y }) => (
        <g key={key} className={`tone-${changeTones[change]}`} transform={`translate(${x} ${y})`}>
          <circle className="node-mark" r={6} />
          <text className="node-mark-text" y={3.6}>
            {changeSymbols[change]}
          </text>
        </g>
      ))}
    </>
  );
});

const Nodes = memo(function Nodes({ graph, layout, selected, lit, matches, tabStop }: Shown & { tabStop?: string }) {
  const emphasisOf = (id: string) => {
    if (id === selected) return 'is-selected';
    if (matches) return matches.has(id) ? 'is-match' : 'is-dimmed';
    return lit && !lit.up.has(id) && !lit.down.has(id) ? 'is-dimmed' : '';
  };
  return graph.nodes.map((node) => (
    <Node
      key={node.id}
      node={node}
      {...(layout.boxes.get(node.id) as Box)}
      emphasis={emphasisOf(node.id)}
      isTabStop={node.id === tabStop}
      isBrief={layout.isTight}
      isOnShelf={layout.shelf?.ids.has(node.id) ?? false}
    />
  ));
});

/** The whole graph as one SVG, which is also what gets exported. */
export function Drawing({ tabStop, ref, onPick, onKey, ...shown }: DrawingProps) {
  const { graph, layout } = shown;
  const { shelf } = layout;
  const [pointedAt, setPointedAt] = useState<string>();
  const paths = useMemo(() => edgePaths(layout, graph.edges), [layout, graph]);
  const pointed = graph.edges
    .filter((edge) => touches(edge, pointedAt) && layout.routes.has(edgeId(edge)))
    .map((edge) => paths.get(edgeId(edge))?.path)
    .join('');
  return (
    // biome-ignore lint/a11y/useSemanticElements: an SVG cannot be a fieldset
    <svg
      ref={ref}
      role="group"
      aria-label="Dependency graph"
      className="drawing"
      width={layout.width}
      height={layout.height}
      onClick={(event) => {
        const id = nodeIdOf(event);
        if (id) onPick(id);
        event.stopPropagation();
      }}
      onKeyDown={(event) => onKey(event, nodeIdOf(event) ?? '')}
      onPointerOver={(event) => setPointedAt(nodeIdOf(event))}
      onPointerOut={() => setPointedAt(undefined)}
    >
      {shelf && (
        <>
          <path className="shelf-rule" d={`M${shelf.x} ${shelf.y - 32}H${layout.width - shelf.x}`} />
          <text className="node-caption" x={shelf.x} y={shelf.y - 13}>
            Unused: no build file leads to these
          </text>
        </>
      )}
      <Edges {...shown} paths={paths} />
      {pointed && <path className="edge is-pointed" d={pointed} />}
      <Nodes {...shown} tabStop={tabStop} />
    </svg>
  );
}
