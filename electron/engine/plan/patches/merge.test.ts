import fc from 'fast-check';
import { expect, test } from 'vitest';
import { mergeText } from './merge';

const places = fc.uniqueArray(fc.nat(9));
const lineEnd = fc.constantFrom('\n', '\r\n');
const fileWith = (edits: (place: number) => string, end: string) =>
  Buffer.from(
    Array.from({ length: 10 }, (_, place) => `function f${place}() {${end}${edits(place)} ${place}${end}}${end}`).join(
      '',
    ),
  );

test('a merge has the edits of both sides, and clashes just where they meet', () => {
  fc.assert(
    fc.property(places, places, lineEnd, lineEnd, lineEnd, (own, others, ownEnd, baseEnd, otherEnd) => {
      const mine = (place: number) => (own.includes(place) ? 'mine é' : 'old');
      const theirs = (place: number) => (others.includes(place) ? 'theirs' : 'old');
      const { bytes, clashes } = mergeText(
        { mine: fileWith(mine, ownEnd), base: fileWith(() => 'old', baseEnd), theirs: fileWith(theirs, otherEnd) },
        { name: 'lib', version: '2.0.0' },
      );
      expect(clashes).toHaveLength(own.filter((place) => others.includes(place)).length);
      if (clashes.length === 0)
        expect(bytes).toEqual(fileWith((place) => (own.includes(place) ? mine : theirs)(place), ownEnd));
    }),
  );
});
