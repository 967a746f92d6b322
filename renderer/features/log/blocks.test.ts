import { expect, test } from 'vitest';
import { BlockLayout, blockLines, lineHeight } from './blocks';

const plainBlock = blockLines * lineHeight;

test('a block with wrapped lines pushes the later ones down, and the last block is only as tall as its lines', () => {
  const layout = new BlockLayout();
  const totalLines = 3 * blockLines + 5;
  layout.measure(1, blockLines, plainBlock + 100);
  expect(layout.heightOf(0, 1, totalLines)).toBe(plainBlock);
  expect(layout.heightOf(0, 2, totalLines)).toBe(2 * plainBlock + 100);
  expect(layout.heightOf(2, 4, totalLines)).toBe(plainBlock + 5 * lineHeight);
  expect(layout.heightOf(4, 4, totalLines)).toBe(0);
  expect([0, plainBlock, 2 * plainBlock + 99, 2 * plainBlock + 100].map((top) => layout.blockAt(top))).toEqual([
    0, 1, 1, 2,
  ]);
});
