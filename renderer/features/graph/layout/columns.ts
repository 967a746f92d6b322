import dagre from '@dagrejs/dagre';
import { edgeId, type Graph, type GraphEdge } from '../../../../shared/graph/model';
import { GraphWalker } from '../../../../shared/graph/walk';
import { type Slot, tighten } from './tighten';

export const nodeHeight = 36;
const rowGap = 16;
const passageHeight = 9;
/** Beyond this many nodes and edges dagre takes seconds. */
const largestForDagre = 260;

/** Which column each node is in, and how high. The columns get their widths later. */
export interface Columns {
  slots: Map<string, Slot>;
  /** For an edge that skips columns: where it passes through each. */
  passes: Map<string, Slot[]>;
}

/** An edge's slots, from its start to its end. */
export const chainOf = ({ slots, passes }: Columns, edge: GraphEdge): Slot[] =>
  [slots.get(edge.from) ?? [], passes.get(edgeId(edge)) ?? [], slots.get(edge.to) ?? []].flat();

function placeWithDagre({ nodes, edges }: Graph): Columns {
  const pitch = 100;
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', nodesep: rowGap, edgesep: passageHeight, ranksep: pitch / 2 });
  for (const { id } of nodes) graph.setNode(id, { width: pitch / 2, height: nodeHeight });
  const routed = edges.filter(({ from, to }) => from !== to);
  for (const { from, to } of routed) graph.setEdge(from, to, {});
  dagre.layout(graph);
  const slotAt = ({ x, y }: { x: number; y: number }): Slot => ({ column: Math.floor(x / pitch), y });
  // dagre's points alternate between a gap and a column, from one node's edge to the other's.
  const passesOf = ({ from, to }: GraphEdge) =>
    graph
      .edge(from, to)
      .points.slice(1, -1)
      .filter((_: unknown, index: number) => index % 2 === 1)
      .map(slotAt);
  const slots = new Map(nodes.map(({ id }) => [id, slotAt(graph.node(id))]));
  const passes = new Map<string, Slot[]>(routed.map((edge) => [edgeId(edge), passesOf(edge)]));
  const heights = new Map([...slots.values()].map((slot) => [slot, nodeHeight + rowGap]));
  for (const slot of [...passes.values()].flat()) heights.set(slot, passageHeight);
  tighten(
    heights,
    routed.map((edge) => chainOf({ slots, passes }, edge)),
  );
  return { slots, passes };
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

/** Each node near those that need it, in time proportional to the graph. */
function placePlainly(graph: Graph): Columns {
  const walker = new GraphWalker(graph);
  const slots = new Map<string, Slot>();
  const tallest = Math.ceil(Math.sqrt(graph.nodes.length) * 2.2);
  let first = 0;
  for (const ids of columnsOf(graph, walker)) {
    const pull = (id: string) =>
      walker.neighbours(id, 'up').reduce((sum, parent, _, all) => sum + (slots.get(parent.id)?.y ?? 0) / all.length, 0);
    const sorted = ids.map((id) => ({ id, pull: pull(id) })).sort((a, b) => a.pull - b.pull);
    // A very tall column is dealt into several, so that the whole still fits a screen.
    const parts = Math.ceil(sorted.length / tallest);
    const rows = Math.ceil(sorted.length / parts);
    sorted.forEach(({ id }, index) => {
      const y = (Math.floor(index / parts) - (rows - 1) / 2) * (nodeHeight + rowGap);
      slots.set(id, { column: first + (index % parts), y });
    });
    first += parts;
  }
  return { slots, passes: new Map() };
}

export const placeInColumns = (graph: Graph): Columns =>
  (graph.nodes.length + graph.edges.length > largestForDagre ? placePlainly : placeWithDagre)(graph);
