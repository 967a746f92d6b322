import '@xyflow/react/dist/base.css';
import { ReactFlow, useViewportStore, ViewportPortal } from '@xyflow/react';
import { Download, Maximize, Minus, Plus } from 'lucide-react';
import { type KeyboardEvent, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { count } from '../../../shared/format';
import type { ComparedGraph } from '../../../shared/graph/compare';
import { edgeId, librariesOf } from '../../../shared/graph/model';
import type { GraphWalker } from '../../../shared/graph/walk';
import { IconButton } from '../../ui/Button';
import { Drawing } from './Drawing';
import { saveSvg } from './export-svg';
import { type Arrangement, arrange, type Layout, layOut } from './layout/layout';
import { widthOf } from './node-text';
import { selectNode, useGraphView } from './store';
import { useCamera, zooms } from './use-camera';

const none: never[] = [];

/** Arranges the graph again only when its shape changes, so that a download finishing moves nothing. */
function useArrangement(graph: ComparedGraph): Arrangement {
  const shape = useMemo(
    () =>
      [...graph.nodes.map(({ id }) => id), ...graph.edges.map((edge) => `${edgeId(edge)} ${edge.change}`)].join('\t'),
    [graph],
  );
  // biome-ignore lint/correctness/useExhaustiveDependencies: the shape stands for the graph
  return useMemo(() => arrange(graph), [shape]);
}

/** What a graph too large to show whole opens on: the selection, the changes, or the build file that leads to most. */
function focusOf({ nodes }: ComparedGraph, walker: GraphWalker, selected?: string): string[] {
  const changed = nodes.filter(({ change }) => change).map(({ id }) => id);
  if (selected || changed.length > 0) return selected ? [selected] : changed;
  const roots = nodes
    .filter(({ kind }) => kind === 'file')
    .map(({ id }) => ({ id, size: walker.reach([id], 'down').size }));
  return [...roots.sort((a, b) => b.size - a.size), ...nodes].slice(0, 1).map(({ id }) => id);
}

function Key({ graph, layout }: { graph: ComparedGraph; layout: Layout }) {
  const hidden = graph.edges.length - layout.routes.size;
  return (
    <p className="canvas-key row muted small">
      {librariesOf(graph).some(({ state }) => state === 'missing') && (
        <span className="key-missing">Not downloaded</span>
      )}
      {hidden > 0 && (
        <span className="truncate">{count(hidden, 'more edge')}: select a node to see all of its own</span>
      )}
    </p>
  );
}

interface CanvasProps {
  graph: ComparedGraph;
  walker: GraphWalker;
  matches?: ReadonlySet<string>;
  fileName: string;
}

export function Canvas({ graph, walker, matches, fileName }: CanvasProps) {
  const arrangement = useArrangement(graph);
  const room = useViewportStore((state) => state.width);
  const layout = useMemo(() => {
    const full = layOut(graph.nodes, arrangement, (node) => widthOf(node, false), room);
    return full.isTight
      ? { ...layOut(graph.nodes, arrangement, (node) => widthOf(node, true), room), isTight: true }
      : full;
  }, [graph, arrangement, room]);
  const drawing = useRef<SVGSVGElement>(null);
  const selected = useGraphView((state) => (walker.node(state.selected ?? '') ? state.selected : undefined));
  const focus = useMemo(() => focusOf(graph, walker, selected), [graph, walker, selected]);
  const camera = useCamera(
    layout,
    arrangement,
    focus.flatMap((id) => layout.boxes.get(id) ?? []),
  );
  const [focused, setFocused] = useState<string>();
  const lit = useMemo(
    () => (selected ? { up: walker.reach([selected], 'up'), down: walker.reach([selected], 'down') } : undefined),
    [walker, selected],
  );
  const readingOrder = useMemo(
    () => [
      ...[...arrangement.slots].sort(([, a], [, b]) => a.column - b.column || a.y - b.y).map(([id]) => id),
      ...arrangement.apart,
    ],
    [arrangement],
  );

  const revealSelected = useEffectEvent(() => camera.reveal(selected));
  // biome-ignore lint/correctness/useExhaustiveDependencies: the panel that opens may cover the node
  useEffect(() => void revealSelected(), [selected, room]);
  const [isPlain, setPlain] = useState(false);
  // The file shows the graph, and not the search or the selection of the moment.
  const exportSvg = () => {
    flushSync(() => setPlain(true));
    if (drawing.current) saveSvg(drawing.current, fileName);
    setPlain(false);
  };
  const exportLatest = useEffectEvent(exportSvg);
  const fitLatest = useEffectEvent(() => camera.fit());
  useEffect(() => {
    useGraphView.setState({ canvas: { exportSvg: () => exportLatest(), fit: () => fitLatest() } });
    return () => useGraphView.setState({ canvas: undefined });
  }, []);

  const onKey = (event: KeyboardEvent, id: string) => {
    const place = readingOrder.indexOf(id);
    const distance = (other: string) => Math.abs((layout.boxes.get(other)?.y ?? 0) - (layout.boxes.get(id)?.y ?? 0));
    const closest = (direction: 'up' | 'down') =>
      walker
        .neighbours(id, direction)
        .map((node) => node.id)
        .sort((a, b) => distance(a) - distance(b))[0];
    const moveTo = (next = id) => {
      setFocused(next);
      drawing.current?.querySelector<SVGElement>(`[data-node="${CSS.escape(next)}"]`)?.focus({ preventScroll: true });
      camera.reveal(next);
    };
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(readingOrder[(place + 1) % readingOrder.length]),
      ArrowUp: () => moveTo(readingOrder.at(place - 1)),
      ArrowRight: () => moveTo(closest('down')),
      ArrowLeft: () => moveTo(closest('up')),
      Enter: () => selectNode(id),
      ' ': () => selectNode(id),
      Escape: () => selectNode(undefined),
      '+': () => camera.zoomBy(1.3),
      '-': () => camera.zoomBy(1 / 1.3),
      '0': () => camera.fit(),
    };
    if (event.ctrlKey || event.metaKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  };

  return (
    <div className="canvas">
      <ReactFlow
        nodes={none}
        edges={none}
        minZoom={zooms.least}
        maxZoom={zooms.most}
        proOptions={{ hideAttribution: true }}
        panActivationKeyCode={null}
        zoomOnDoubleClick={false}
        aria-label="Graph canvas"
        onMove={(event) => event && camera.noteMoved()}
        onPaneClick={() => selectNode(undefined)}
      >
        <ViewportPortal>
          {camera.isReady && (
            <Drawing
              ref={drawing}
              graph={graph}
              layout={layout}
              {...(!isPlain && { selected, lit, matches })}
              tabStop={[focused, selected].find((id) => layout.boxes.has(id ?? '')) ?? readingOrder[0]}
              onPick={(id) => selectNode(id === selected ? undefined : id)}
              onKey={onKey}
            />
          )}
        </ViewportPortal>
      </ReactFlow>
      <Key graph={graph} layout={layout} />
      <div className="canvas-tools">
        <IconButton icon={Plus} label="Zoom in" onClick={() => camera.zoomBy(1.3)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => camera.zoomBy(1 / 1.3)} />
        <IconButton icon={Maximize} label="Fit the graph" onClick={() => camera.fit()} />
        <IconButton icon={Download} label="Export as SVG" onClick={exportSvg} />
      </div>
    </div>
  );
}
