import { nodeHeight } from './columns';
import type { Box } from './layout';

interface Size {
  width: number;
  height: number;
}

const margin = 16;
const mostWeighed = 24;

/** Along one axis: centres what fits, and otherwise shows the part around `focus` with no empty edge. */
function offsetFor(size: number, room: number, focus: number): number {
  return Math.round(size <= room ? (room - size) / 2 : Math.max(room - size, Math.min(0, room / 2 - focus)));
}

/** Where a drawing of `size` lies in its `room` at first: around the first of `focus`, or where more of them are whole. */
export function openingOffset(size: Size, room: Size, focus: readonly Box[]): { x: number; y: number } {
  const boxes = focus.slice(0, mostWeighed);
  const { x = 0, y = 0, width = 0 } = boxes[0] ?? {};
  const middlesAcross = [x + width / 2, ...boxes.map((box) => box.x - margin + room.width / 2)];
  const middlesDown = [y, ...boxes.map((box) => box.y - nodeHeight / 2 - margin + room.height / 2)];
  const offsets = middlesAcross.flatMap((across) =>
    middlesDown.map((down) => ({
      x: offsetFor(size.width, room.width, across),
      y: offsetFor(size.height, room.height, down),
    })),
  );
  const shown = (offset: { x: number; y: number }) =>
    boxes.filter(
      (box) =>
        isWithin(box.x + offset.x, box.width, room.width) &&
        isWithin(box.y - nodeHeight / 2 + offset.y, nodeHeight, room.height),
    ).length;
  return offsets.reduce((best, offset) => (shown(offset) > shown(best) ? offset : best));
}

export const isWithin = (start: number, size: number, room: number): boolean => start >= 0 && start + size <= room;
