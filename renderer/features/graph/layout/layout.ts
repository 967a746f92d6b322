import type { ComparedGraph, ComparedNode } from '../../../../shared/graph/compare';
import { edgeId } from '../../../../shared/graph/model';
import { type Columns, chainOf, nodeHeight, placeInColumns } from './columns';
import { simplify } from './simplify';
import type { Slot } from './tighten';

/** A node's box, or the stretch of a column that an edge runs through. `y` is its middle. */
export interface Box {
  x: number;
  y: number;
  width: number;
}

export interface Layout {
  width: number;
  height: number;
  /** Its columns are crowded together, or do not fit. */
  isTight: boolean;
  boxes: Map<string, Box>;
  /** Each edge that is always drawn, with the columns that it passes through. */
  routes: Map<string, Box[]>;
  /** Where the unused libraries begin, and which they are. */
  shelf?: { x: number; y: number; ids: Set<string> };
}

/** The costly half of a layout, which holds for any size of window. */
export interface Arrangement extends Columns {
  drawn: string[];
  apart: string[];
  /** For the gap after each column: how far its edges climb and fall, in all. */
  climbs: number[];
}

const margin = 14;
const gaps = { least: 20, easy: 28, roomy: 40, most: 130, shelf: 12 };
const shelfHeadHeight = 50;

export function arrange(graph: ComparedGraph): Arrangement {
  const { main, apart } = simplify(graph);
  const columns = placeInColumns(main);
  const climbs: number[] = [];
  for (const chain of main.edges.map((edge) => chainOf(columns, edge))) {
    for (const [index, { column, y }] of chain.entries())
      climbs[column] = (climbs[column] ?? 0) + Math.abs((chain[index + 1]?.y ?? y) - y);
  }
  return { ...columns, climbs, drawn: main.edges.map(edgeId), apart: apart.map(({ id }) => id) };
}

/** Shares out the spare width, most of it where edges are steep. If the graph cannot fit anyway, each gap gets its due. */
function gapsFor(climbs: readonly number[], spare: number): number[] {
  const needs = climbs.map((climb) => Math.min(gaps.most, gaps.easy + 1.4 * Math.sqrt(climb)));
  const least = gaps.least * needs.length;
  const scale = spare < least ? 1 : (spare - least) / (needs.reduce((sum, need) => sum + need, 0) - least);
  return needs.map((need) => Math.floor(Math.min(gaps.most, gaps.least + (need - gaps.least) * scale)));
}

/** Makes each column as wide as its longest text, and spreads the columns over the room that there is. */
export function layOut(
  nodes: readonly ComparedNode[],
  { slots, passes, drawn, apart, climbs }: Arrangement,
  widthOf: (node: ComparedNode) => number,
  room: number,
): Layout {
  const needs = new Map(nodes.map((node) => [node.id, widthOf(node)]));
  const widths: number[] = [];
  for (const [id, { column }] of slots) widths[column] = Math.max(widths[column] ?? 0, needs.get(id) ?? 0);
  const filled = widths.reduce((sum, width) => sum + width, 0);
  const between = gapsFor(
    Array.from(widths.slice(1), (_, column) => climbs[column] ?? 0),
    room - 2 * margin - filled,
  );
  let right = margin;
  const lefts = Array.from(widths, (width = 0, column) => {
    right += (between[column - 1] ?? 0) + width;
    return right - width;
  });

  const heights = [...slots.values(), ...[...passes.values()].flat()].map(({ y }) => y);
  const top = heights.reduce((least, y) => Math.min(least, y), heights[0] ?? 0) - nodeHeight / 2 - margin;
  const boxAt = ({ column, y }: Slot): Box => ({
    x: lefts[column] ?? 0,
    y: Math.round(y - top),
    width: widths[column] ?? 0,
  });
  const boxes = new Map([...slots].map(([id, slot]) => [id, boxAt(slot)]));
  const routes = new Map(drawn.map((id) => [id, passes.get(id)?.map(boxAt) ?? []]));
  let y = Math.round(heights.reduce((most, each) => Math.max(most, each), top) - top);
  const shelf =
    apart.length > 0 ? { x: margin, y: y + nodeHeight / 2 + shelfHeadHeight, ids: new Set(apart) } : undefined;

  const shelfEnd = Math.max(right, room / 2);
  let x = margin;
  if (shelf) y = shelf.y + nodeHeight / 2;
  for (const id of apart) {
    const width = needs.get(id) ?? 0;
    if (x > margin && x + width > shelfEnd) [x, y] = [margin, y + nodeHeight + gaps.shelf];
    boxes.set(id, { x, y, width });
    right = Math.max(right, x + width);
    x += width + gaps.shelf;
  }
  const isTight = filled + 2 * margin + between.length * gaps.roomy > room;
  return { isTight, boxes, routes, shelf, width: right + margin, height: y + nodeHeight / 2 + margin };
}
