import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assertOnlyOurErrors, textFrom } from '../e2e/support/fuzz';
import { downloadKey, formatLock, type LockEntry, lineKey, lockKinds, parseLock } from './lock';

const hash = (digit: string) => digit.repeat(64);
const word = fc.oneof(
  fc.string({ unit: 'binary' }),
  textFrom(['for', ' ', '"', '\\', '\n', '#', '=======', 'format 2']),
);
const anyEntry = fc.record({
  kind: fc.constantFrom(...lockKinds),
  name: word,
  source: word,
  contents: fc.constantFrom(hash('0'), hash('a')),
  owner: fc.option(word, { nil: undefined }),
});
const anyEntries = fc.uniqueArray(anyEntry, { selector: downloadKey });
const library = (name: string, version: string, digit: string): LockEntry => ({
  kind: 'library',
  name,
  source: `haxelib:/${name}#${version}`,
  contents: hash(digit),
});

test('any entries come back as they were written, with either line end', () => {
  fc.assert(
    fc.property(anyEntries, fc.constantFrom('\n', '\r\n'), (entries, lineEnd) => {
      const byLine = (all: LockEntry[]) => new Map(all.map((entry) => [lineKey(entry), entry]));
      expect(byLine(parseLock(formatLock(entries, lineEnd), 'x'))).toEqual(byLine(entries));
    }),
  );
});

test('the text does not depend on the order of the entries', () => {
  fc.assert(fc.property(anyEntries, (entries) => formatLock(entries) === formatLock([...entries].reverse())));
});

test('any text gives entries or an error of ours', () => {
  const pieces = ['format 1\n', 'format ', 'library ', 'haxe ', ' for ', '"', '\\', '\n', ' ', 'a', '<<<<<<< ', '# '];
  const texts = textFrom([...pieces, `sha256:${hash('1')}`]).map((text) => `format 1\n${text}`);
  for (const takesBothSides of [false, true])
    assertOnlyOurErrors(texts, (text) => parseLock(text, 'x', { takesBothSides }));
});

test('a conflict names its cure, which reads both sides unless they contradict each other', () => {
  const conflict = (ours: LockEntry, theirs: LockEntry) => {
    const [first, second] = [ours, theirs].map((entry) => formatLock([entry]).trim().split('\n').at(-1));
    return `format 1\n<<<<<<< HEAD\n${first}\n=======\n${second}\n>>>>>>> other\n`;
  };
  const [ours, theirs] = [library('a', '1.0.0', '1'), library('a', '2.0.0', '2')];
  expect(() => parseLock(conflict(ours, theirs), 'x')).toThrow(
    expect.objectContaining({ message: expect.stringContaining('x:2'), hint: expect.stringContaining('`haft lock`') }),
  );
  expect(parseLock(conflict(ours, theirs), 'x', { takesBothSides: true })).toEqual([ours, theirs]);
  const rival = library('a', '1.0.0', '3');
  expect(() => parseLock(conflict(ours, rival), 'x', { takesBothSides: true })).toThrow('other contents than line 3');
});

test.for([
  ['', 'does not begin with'],
  ['{"libraries": {}}', 'does not begin with'],
  ['format 2\nanything', 'from a newer Haft'],
  ['format 1\nlibrary a haxelib:/a#1.0.0 sha256:abc', 'x:2 is not a line of a lock'],
])('%j is refused', ([text, cause]) => {
  expect(() => parseLock(text, 'x')).toThrow(cause);
});
