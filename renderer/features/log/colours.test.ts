import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LogBuffer } from './buffer';
import { readable } from './colours';

/** WCAG's contrast with a grey. */
function contrast(rgb: number[], grey: number): number {
  const linear = (channel: number) => (channel <= 10 ? channel / 3294.6 : ((channel / 255 + 0.055) / 1.055) ** 2.4);
  const own = [0.2126, 0.7152, 0.0722].reduce((sum, weight, index) => sum + weight * linear(rgb[index] ?? 0), 0.05);
  const other = linear(grey) + 0.05;
  return Math.max(own / other, other / own);
}

test('any true colour can be read on both themes', () => {
  const colours = fc.array(fc.nat(255), { minLength: 3, maxLength: 3 });
  fc.assert(
    fc.property(
      colours,
      (rgb) => contrast(readable(rgb, false), 255) >= 4.5 && contrast(readable(rgb, true), 30) >= 4.5,
    ),
  );
});

test('a colour holds across lines until it is reset, for each stream', () => {
  const log = new LogBuffer();
  const orange = '\x1b[38;5;208m';
  log.append([
    { kind: 'out', text: `${orange}one` },
    { kind: 'err', text: 'apart' },
    { kind: 'out', text: 'two\x1b[0m' },
    { kind: 'out', text: 'three' },
  ]);
  expect(log.lines.map(({ text }) => text.startsWith(orange))).toEqual([true, false, true, false]);
});
