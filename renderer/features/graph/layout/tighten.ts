export interface Slot {
  column: number;
  y: number;
}

/** A node, or an edge's passage through a column, with what it is joined to on either side. */
interface Item {
  slot: Slot;
  /** With its share of the space to the next. */
  height: number;
  left: Item[];
  right: Item[];
}

const rounds = 40;

/** How many edges of two items cross, with `upper` above `lower`. */
function crossings(upper: Item, lower: Item): number {
  const onSide = (side: 'left' | 'right') =>
    upper[side].reduce((sum, a) => sum + lower[side].filter((b) => a.slot.y > b.slot.y).length, 0);
  return onSide('left') + onSide('right');
}

function wishOf({ slot, left, right }: Item): number {
  const joined = [...left, ...right];
  return joined.length > 0 ? joined.reduce((sum, other) => sum + other.slot.y, 0) / joined.length : slot.y;
}

/** Swaps neighbours where that saves a crossing, or at no such cost brings both nearer to what they are joined to. */
function untangle(column: Item[]): void {
  for (let index = 1; index < column.length; index++) {
    const [upper, lower] = [column[index - 1], column[index]] as [Item, Item];
    const saved = crossings(upper, lower) - crossings(lower, upper) || wishOf(upper) - wishOf(lower) - 1;
    if (saved > 0) column.splice(index - 1, 2, lower, upper);
  }
}

/** Puts each item as near to its wish as the order allows: those that would overlap move together, as one block. */
function settle(column: readonly Item[]): void {
  const blocks: { items: Item[]; height: number; wishedTops: number }[] = [];
  const topOf = (block: (typeof blocks)[number]) => block.wishedTops / block.items.length;
  for (const item of column) {
    let block = { items: [item], height: item.height, wishedTops: wishOf(item) - item.height / 2 };
    for (let above = blocks.at(-1); above && topOf(above) + above.height > topOf(block); above = blocks.at(-1)) {
      blocks.pop();
      const wishedTops = above.wishedTops + block.wishedTops - above.height * block.items.length;
      block = { items: [...above.items, ...block.items], height: above.height + block.height, wishedTops };
    }
    blocks.push(block);
  }
  for (const block of blocks) {
    let top = topOf(block);
    for (const { slot, height } of block.items) {
      slot.y = top + height / 2;
      top += height;
    }
  }
}

/**
 * Draws joined slots towards each other. dagre lines nodes up at the price of height and of steep edges, which run
 * together in the gap between two columns. Each chain is an edge: its start, its passages, its end.
 */
export function tighten(heights: ReadonlyMap<Slot, number>, chains: readonly Slot[][]): void {
  const items = new Map(
    [...heights].map(([slot, height]): [Slot, Item] => [slot, { slot, height, left: [], right: [] }]),
  );
  for (const chain of chains) {
    for (let index = 1; index < chain.length; index++) {
      const [from, to] = chain.slice(index - 1, index + 1).map((slot) => items.get(slot)) as [Item, Item];
      const [left, right] = from.slot.column < to.slot.column ? [from, to] : [to, from];
      left.right.push(right);
      right.left.push(left);
    }
  }
  const columns: Item[][] = [];
  for (const item of [...items.values()].sort((a, b) => a.slot.y - b.slot.y))
    columns[item.slot.column] = [...(columns[item.slot.column] ?? []), item];
  for (let round = 0; round < rounds; round++) {
    columns.forEach((column) => {
      untangle(column);
      settle(column);
    });
  }
}
