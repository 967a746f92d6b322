import dagre from '@dagrejs/dagre';
import { edgeId, type Graph } from '../../../shared/graph/model';
import { GraphWalker } from '../../../shared/graph/walk';

export interface Point {
  x: number;
  y: number;
}

export interface Layout {
  nodeWidth: number;
  width: number;
  height: number;
  /** The centre of each node. */
  centres: Map<string, Point>;
  /** For an edge that skips columns: where it passes through each. */
  passes: Map<string, Point[]>;
}

export const nodeHeight = 44;
const rowGap = 18;
const margin = 36;
/** Beyond this many nodes and edges dagre takes seconds. */
const largestForDagre = 260;

type Placement = Pick<Layout, 'centres' | 'passes'>;

function placeWithDagre({ nodes, edges }: Graph, nodeWidth: number): Placement {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: rowGap, edgesep: 7, ranksep: 56 });
  for (const { id } of nodes) graph.setNode(id, { width: nodeWidth, height: nodeHeight });
  const routed = edges.filter(({ from, to }) => from !== to);
  for (const { from, to } of routed) graph.setEdge(from, to, {});
  dagre.layout(graph);
  // dagre's points alternate between a gap and a column, from one node's edge to the other's.
  const inColumns = (points: Point[]) => points.slice(1, -1).filter((_, index) => index % 2 === 1);
  return {
    centres: new Map(nodes.map(({ id }) => [id, { x: graph.node(id).x, y: graph.node(id).y }])),
    passes: new Map(routed.map((edge) => [edgeId(edge), inColumns(graph.edge(edge.from, edge.to).points)])),
  };
}

/** Each node's column is its longest way from a root. An edge inside a cycle does not count. */
function columnsOf({ nodes, edges }: Graph, walker: GraphWalker): string[][] {
  const components = walker.components();
  const forward = new GraphWalker({
    nodes,
    edges: edges.filter(({ from, to }) => components.get(from) !== components.get(to)),
  });
  const waiting = new Map(nodes.map(({ id }) => [id, forward.neighbours(id, 'up').length]));
  const columns: string[][] = [];
  for (let column = nodes.map(({ id }) => id).filter((id) => waiting.get(id) === 0); column.length > 0; ) {
    columns.push(column);
    column = column
      .flatMap((id) => forward.neighbours(id, 'down'))
      .flatMap(({ id }) => {
        waiting.set(id, (waiting.get(id) ?? 0) - 1);
        return waiting.get(id) === 0 ? id : [];
      });
  }
  return columns;
}

/** Plain columns, each node near those that need it, in time proportional to the graph. */
function placeInColumns(graph: Graph, nodeWidth: number): Placement {
  const walker = new GraphWalker(graph);
  const centres = new Map<string, Point>();
  const tallest = Math.ceil(Math.sqrt(graph.nodes.length) * 2.2);
  let x = 0;
  for (const column of columnsOf(graph, walker)) {
    const pull = (id: string) =>
      walker
        .neighbours(id, 'up')
        .reduce((sum, parent, _, all) => sum + (centres.get(parent.id)?.y ?? 0) / all.length, 0);
    const sorted = column.map((id) => ({ id, pull: pull(id) })).sort((a, b) => a.pull - b.pull);
    // A very tall column is dealt into several, so that the whole still fits a screen.
    const parts = Math.ceil(sorted.length / tallest);
    const rows = Math.ceil(sorted.length / parts);
    sorted.forEach(({ id }, index) => {
      centres.set(id, {
        x: x + (index % parts) * (nodeWidth + 28),
        y: (Math.floor(index / parts) - (rows - 1) / 2) * (nodeHeight + rowGap),
      });
    });
    x += parts * (nodeWidth + 28) + 110;
  }
  return { centres, passes: new Map() };
}

export function layOut(graph: Graph): Layout {
  const longestName = graph.nodes.reduce((longest, { name }) => Math.max(longest, name.length), 0);
  const nodeWidth = Math.min(200, Math.max(136, Math.round(longestName * 7.4) + 28));
  const { centres, passes } = (
    graph.nodes.length + graph.edges.length > largestForDagre ? placeInColumns : placeWithDagre
  )(graph, nodeWidth);
  const points = [...centres.values(), ...[...passes.values()].flat()];
  const extreme = (axis: keyof Point, pick: typeof Math.min) =>
    points.reduce((found, point) => pick(found, point[axis]), points[0]?.[axis] ?? 0);
  const left = extreme('x', Math.min) - nodeWidth / 2 - margin;
  const top = extreme('y', Math.min) - nodeHeight / 2 - margin;
  for (const point of points) Object.assign(point, { x: point.x - left, y: point.y - top });
  return {
    nodeWidth,
    centres,
    passes,
    width: extreme('x', Math.max) + nodeWidth / 2 + margin,
    height: extreme('y', Math.max) + nodeHeight / 2 + margin,
  };
}

/** An edge's SVG path, ending in its arrowhead. It runs level through columns and bends only between them. */
export function edgePath({ nodeWidth }: Layout, from: Point, to: Point, passes: readonly Point[]): string {
  const half = nodeWidth / 2;
  if (to.x <= from.x) {
    const [startY, endY] = [from.y - nodeHeight / 2, to.y - nodeHeight / 2 - 1];
    const peak = Math.min(startY, endY) - 30;
    return `M${from.x - 12} ${startY}C${from.x - 12} ${peak} ${to.x + 12} ${peak} ${to.x + 12} ${endY}m-3.5 -5l3.5 5l3.5 -5`;
  }
  let [x, y] = [from.x + half, from.y];
  let path = `M${x} ${y}`;
  for (const next of [...passes, to]) {
    const entry = next.x - half - (next === to ? 7 : 0);
    path += `C${(x + entry) / 2} ${y} ${(x + entry) / 2} ${next.y} ${entry} ${next.y}h${next === to ? 6 : nodeWidth}`;
    [x, y] = [next.x + half, next.y];
  }
  return `${path}m-5 -3.5l5 3.5l-5 3.5`;
}
