import { expect, test } from 'vitest';
import { colouredText, LogBuffer } from './buffer';

const lines = (from: number, amount: number) =>
  Array.from({ length: amount }, (_, index) => ({ kind: 'out' as const, text: `line ${from + index}` }));

test('past its limit the log says how much it dropped, and can still be searched', () => {
  const buffer = new LogBuffer(10);
  buffer.append(lines(0, 11));
  expect(buffer.find('LINE 10').matches).toEqual([8]);
  buffer.append(lines(11, 5));
  expect(buffer.lines.slice(0, 2).map(({ text }) => text)).toEqual([
    '8 earlier lines dropped: the log keeps at most 10 lines.',
    'line 8',
  ]);
  expect(buffer.find('LINE 10').matches).toEqual([3]);
});

test('a long log is searched in steps, which together miss nothing', () => {
  const buffer = new LogBuffer();
  buffer.append(lines(0, 40_000));
  expect(buffer.find('9999').isComplete).toBe(false);
  while (!buffer.find('9999').isComplete);
  expect(buffer.find('9999').matches).toEqual([9999, 19_999, 29_999, 39_999]);
});

test('colours stay, and cursor movements go', () => {
  expect(colouredText('10%\r\x1b[2K\x1b[32m100%\x1b[0m\x1b]0;title\x07')).toBe('\x1b[32m100%\x1b[0m');
});
