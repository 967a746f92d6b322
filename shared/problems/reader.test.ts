import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitWords } from '../words';
import { findPlace } from './place';
import { countOf, mostProblemsOfAKind, ProblemReader } from './reader';

function read(stream: 'out' | 'err', text: string): ProblemReader {
  const reader = new ProblemReader();
  for (const line of text.split('\n')) reader.read(stream, line);
  return reader;
}

test.for([
  ['C:\\my src\\A.hx:5: characters 5-8 : a : b', { file: 'C:\\my src\\A.hx', line: 5, column: 5 }],
  ['A.hx:8: lines 8-10 : x', { file: 'A.hx', line: 8 }],
  [' ERROR  src/A.hx:2: character 1', { file: 'src/A.hx', line: 2, column: 1 }],
  ['src/A.hx:2: a trace', { file: 'src/A.hx', line: 2 }],
  ['Called from p/A.hx line 2', { file: 'p/A.hx', line: 2 }],
  ['Called from A.main (src/A.hx line 3 column 4)', { file: 'src/A.hx', line: 3, column: 4 }],
  ['Called from $A.main(A.hx:3)', { file: 'A.hx', line: 3 }],
  ['    at Main.main (/p/out.js:7:9)', { file: '/p/out.js', line: 7, column: 9 }],
  ['  File "out.py", line 4, in main', { file: 'out.py', line: 4 }],
  ['It is 12:30: lunch', undefined],
] as const)('the place in %s', ([text, place]) => {
  expect(findPlace(text)?.place).toEqual(place);
});

test('continuations, warnings and errors without a place', () => {
  const { problems } = read(
    'err',
    `A.hx:5: characters 5-8 : String should be Int
A.hx:5: characters 5-8 : ... For function argument 'a'
A.hx:9: characters 3-4 : Warning : This case is unused
A.hx:1: characters 31-36 : Uncaught exception boom
A.hx:2: characters 56-59 : Called from here
(unknown) : Parameter should be a constant
Error: : unknown option '--nope'.`,
  );
  expect(problems.map(({ kind, message, isDetail }) => `${isDetail ? '+' : ''}${kind}: ${message}`)).toEqual([
    'error: String should be Int',
    "+error: For function argument 'a'",
    'warning: This case is unused',
    'error: Uncaught exception boom',
    '+frame: Called from here',
    'error: Parameter should be a constant',
    "error: unknown option '--nope'.",
  ]);
});

test('on stdout the shape of an error is an info, and traces are bounded', () => {
  const { problems } = read('out', `A.hx:1: characters 1-2 : hello\n${'A.hx:2: x\n'.repeat(3000)}`);
  expect([problems[0]?.kind, countOf(problems, 'trace')]).toEqual(['info', mostProblemsOfAKind]);
});

test('any output is read without error, and a failure always has an error', () => {
  const piece = fc.constantFrom(
    'A.hx',
    ':1',
    ': ',
    'characters 1-2',
    ' | ',
    '[ERROR] ',
    '\n',
    ' at ',
    '(',
    '\x1b[1m',
    '...',
  );
  fc.assert(
    fc.property(fc.array(fc.oneof(piece, fc.string()), { size: 'medium' }), (pieces) => {
      const reader = read('err', pieces.join(''));
      reader.failed(1);
      expect(countOf(reader.problems, 'error')).toBeGreaterThan(0);
    }),
  );
  expect(read('err', `${' '.repeat(1e6)}:1\n${'at (a.b'.repeat(1e5)}:1`).problems).toEqual([]);
});

test('typed arguments are split at spaces outside quotes, and nothing is expanded', () => {
  expect(splitWords(`-D "a b" --macro go('x y') C:\\z $HOME *`)).toEqual([
    ...['-D', 'a b', '--macro', "go('x y')"],
    ...['C:\\z', '$HOME', '*'],
  ]);
  fc.assert(
    fc.property(fc.array(fc.string().filter((word) => !word.includes('"'))), (words) => {
      expect(splitWords(words.map((word) => `"${word}"`).join(' '))).toEqual(words);
    }),
  );
});
