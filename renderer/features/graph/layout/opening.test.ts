import { expect, test } from 'vitest';
import { openingOffset } from './opening';

const boxAt = (x: number, y: number) => ({ x, y, width: 100 });
const [size, room] = [
  { width: 3000, height: 400 },
  { width: 700, height: 600 },
];

test('a graph too wide for its room opens on a lone change, or on where most changes are', () => {
  expect(openingOffset(size, room, [boxAt(1000, 50)])).toEqual({ x: -700, y: 100 });
  expect(openingOffset(size, room, [boxAt(500, 50), boxAt(10, 300)]).x).toBe(0);
  expect(openingOffset(size, room, [boxAt(10, 50), boxAt(2000, 50), boxAt(2500, 300)]).x).toBe(-1984);
});
