import '@xyflow/react/dist/base.css';
import { getViewportForBounds, ReactFlow, useReactFlow, useViewportStore, ViewportPortal } from '@xyflow/react';
import { Download, Maximize, Minus, Plus } from 'lucide-react';
import { type KeyboardEvent, useEffect, useEffectEvent, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { ComparedGraph } from '../../../shared/graph/compare';
import { edgeId } from '../../../shared/graph/model';
import type { GraphWalker } from '../../../shared/graph/walk';
import { IconButton } from '../../ui/Button';
import { Drawing } from './Drawing';
import { saveSvg } from './export-svg';
import { type Layout, layOut, nodeHeight } from './layout';
import { selectNode, useGraphView } from './store';

const zooms = { least: 0.03, detailed: 0.6, readable: 0.8, fitted: 1.15, most: 2 };
const none: never[] = [];

/** Lays the graph out again only when its shape changes, so that a download finishing moves nothing. */
function useLayout(graph: ComparedGraph): Layout {
  const shape = useMemo(() => [...graph.nodes.map(({ id }) => id), ...graph.edges.map(edgeId)].join('\t'), [graph]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the shape stands for the graph
  return useMemo(() => layOut(graph), [shape]);
}

/** Keeps the whole graph in view until the user moves it, and can bring one node into view. */
function useCamera(layout: Layout) {
  const flow = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height);
  const isReady = flow.viewportInitialized && width > 0 && height > 0;
  const moved = useRef<Layout>(undefined);
  const noteMoved = () => {
    moved.current = layout;
  };
  const fit = (duration = 0) => {
    moved.current = undefined;
    flow.setViewport(getViewportForBounds({ x: 0, y: 0, ...layout }, width, height, zooms.least, zooms.fitted, 0), {
      duration,
    });
  };
  const reveal = (id: string | undefined) => {
    const centre = layout.centres.get(id ?? '');
    if (!centre) return;
    const { x, y, zoom } = flow.getViewport();
    const isWithin = (middle: number, size: number, room: number) =>
      middle - size / 2 >= 0 && middle + size / 2 <= room;
    const isInView =
      isWithin(centre.x * zoom + x, layout.nodeWidth * zoom, width) &&
      isWithin(centre.y * zoom + y, nodeHeight * zoom, height);
    if (isInView && zoom > zooms.detailed / 2) return;
    noteMoved();
    flow.setCenter(centre.x, centre.y, { zoom: Math.max(zoom, zooms.readable), duration: 200 });
  };
  const keepFitted = useEffectEvent(() => moved.current === layout || fit());
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are what a fit depends on
  useLayoutEffect(() => void (isReady && keepFitted()), [isReady, layout, width, height]);
  const zoomBy = (factor: number) => {
    noteMoved();
    flow.zoomTo(flow.getZoom() * factor, { duration: 120 });
  };
  return { fit, reveal, zoomBy, noteMoved, width, isReady };
}

interface CanvasProps {
  graph: ComparedGraph;
  walker: GraphWalker;
  matches?: ReadonlySet<string>;
  fileName: string;
}

export function Canvas({ graph, walker, matches, fileName }: CanvasProps) {
  const layout = useLayout(graph);
  const camera = useCamera(layout);
  const drawing = useRef<SVGSVGElement>(null);
  const selected = useGraphView((state) => (walker.node(state.selected ?? '') ? state.selected : undefined));
  const isFar = useViewportStore(({ transform: [, , zoom] }) => zoom < zooms.detailed);
  const [focused, setFocused] = useState<string>();
  const lit = useMemo(
    () => (selected ? { up: walker.reach([selected], 'up'), down: walker.reach([selected], 'down') } : undefined),
    [walker, selected],
  );
  const readingOrder = useMemo(
    () => [...layout.centres].sort(([, a], [, b]) => a.x - b.x || a.y - b.y).map(([id]) => id),
    [layout],
  );

  const revealSelected = useEffectEvent(() => camera.reveal(selected));
  // biome-ignore lint/correctness/useExhaustiveDependencies: the panel that opens may cover the node
  useEffect(() => void revealSelected(), [selected, camera.width]);
  const exportSvg = () => drawing.current && saveSvg(drawing.current, fileName);
  const exportLatest = useEffectEvent(exportSvg);
  const fitLatest = useEffectEvent(() => camera.fit(200));
  useEffect(() => {
    useGraphView.setState({ canvas: { exportSvg: () => exportLatest(), fit: () => fitLatest() } });
    return () => useGraphView.setState({ canvas: undefined });
  }, []);

  const onKey = (event: KeyboardEvent, id: string) => {
    const place = readingOrder.indexOf(id);
    const distance = (other: string) =>
      Math.abs((layout.centres.get(other)?.y ?? 0) - (layout.centres.get(id)?.y ?? 0));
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
      '0': () => camera.fit(200),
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
              selected={selected}
              lit={lit}
              isFar={isFar}
              matches={matches}
              tabStop={[focused, selected].find((id) => layout.centres.has(id ?? '')) ?? readingOrder[0]}
              onPick={(id) => selectNode(id === selected ? undefined : id)}
              onKey={onKey}
            />
          )}
        </ViewportPortal>
      </ReactFlow>
      <div className="canvas-tools">
        <IconButton icon={Plus} label="Zoom in" onClick={() => camera.zoomBy(1.3)} />
        <IconButton icon={Minus} label="Zoom out" onClick={() => camera.zoomBy(1 / 1.3)} />
        <IconButton icon={Maximize} label="Fit the graph" onClick={() => camera.fit(200)} />
        <IconButton icon={Download} label="Export as SVG" onClick={exportSvg} />
      </div>
    </div>
  );
}
