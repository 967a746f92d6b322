import { edgeId, type GraphEdge } from '../../../../shared/graph/model';
import { nodeHeight } from './columns';
import type { Box, Layout } from './layout';

export interface EdgePath {
  /** An SVG path, ending in its arrowhead. */
  path: string;
  /** The middle of its last bend. */
  bend?: { x: number; y: number };
}

const widestPortStep = 7;

/** Gives each edge at one side of a node a height of its own, in the order in which they part, so that none merge. */
function portsOf(ends: readonly { edge: string; node: string; towards: number }[]): Map<string, number> {
  const byNode = new Map<string, (typeof ends)[number][]>();
  for (const end of ends) byNode.get(end.node)?.push(end) ?? byNode.set(end.node, [end]);
  const ports = new Map<string, number>();
  for (const group of byNode.values()) {
    const step = Math.min(widestPortStep, (nodeHeight - 10) / Math.max(1, group.length - 1));
    group.sort((a, b) => a.towards - b.towards);
    for (const [index, { edge }] of group.entries()) ports.set(edge, (index - (group.length - 1) / 2) * step);
  }
  return ports;
}

/** For an edge that leads back, or to the shelf: an arc between the sides that face each other, or over the top. */
function arc(from: Box, to: Box): string {
  const [startX, endX] = [from.x + from.width / 2 - 10, to.x + to.width / 2 + 10];
  const rise = Math.abs(to.y - from.y) > 2 * nodeHeight ? Math.sign(from.y - to.y) : 0;
  const [leaves, arrives] = rise === 0 ? [-1, -1] : [-rise, rise];
  const [startY, endY] = [from.y + (leaves * nodeHeight) / 2, to.y + arrives * (nodeHeight / 2 + 1)];
  const head = `m-3.5 ${5 * arrives}l3.5 ${-5 * arrives}l3.5 ${5 * arrives}`;
  return `M${startX} ${startY}C${startX} ${startY + 30 * leaves} ${endX} ${endY + 30 * arrives} ${endX} ${endY}${head}`;
}

/** It runs level through columns, and bends only between them. */
function forward(from: Box, passes: readonly Box[], to: Box): EdgePath {
  let [x, y] = [from.x + from.width, from.y];
  let path = `M${x} ${y}`;
  let bend = { x, y };
  for (const next of [...passes, to]) {
    const entry = next.x - (next === to ? 6 : 0);
    bend = { x: (x + entry) / 2, y: (y + next.y) / 2 };
    path += `C${bend.x} ${y} ${bend.x} ${next.y} ${entry} ${next.y}h${next === to ? 5 : next.width}`;
    [x, y] = [next.x + next.width, next.y];
  }
  return { path: `${path}m-4 -2.5l4 2.5l-4 2.5`, bend };
}

/** Each edge's path, by its id. One that the layout left out goes straight to its end, behind whatever lies between. */
export function edgePaths({ boxes, routes, shelf }: Layout, edges: readonly GraphEdge[]): Map<string, EdgePath> {
  const placed = edges.flatMap((edge) => {
    const [from, to] = [boxes.get(edge.from), boxes.get(edge.to)];
    const isForward = from && to && to.x > from.x && !shelf?.ids.has(edge.from) && !shelf?.ids.has(edge.to);
    return from && to ? { edge, id: edgeId(edge), from, to, isForward, passes: routes.get(edgeId(edge)) } : [];
  });
  const routed = placed.filter(({ isForward, passes }) => isForward && passes);
  const exits = portsOf(
    routed.map(({ id, edge, to, passes }) => ({ edge: id, node: edge.from, towards: (passes?.[0] ?? to).y })),
  );
  const entries = portsOf(
    routed.map(({ id, edge, from, passes }) => ({ edge: id, node: edge.to, towards: (passes?.at(-1) ?? from).y })),
  );
  const shifted = (box: Box, by = 0) => ({ ...box, y: box.y + by });
  return new Map(
    placed.map(({ id, from, to, isForward, passes = [] }) => [
      id,
      isForward ? forward(shifted(from, exits.get(id)), passes, shifted(to, entries.get(id))) : { path: arc(from, to) },
    ]),
  );
}
