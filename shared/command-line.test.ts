import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandLine } from './command-line';

test.for([
  ['tink_core#2.1.0', 'tink_core#2.1.0'],
  ['my game.hxml', '"my game.hxml"'],
  ['C:\\libs\\a', '"C:\\libs\\a"'],
  ['~/my libs', '~/"my libs"'],
  ['git:https://example.com/a?b&c', '"git:https://example.com/a?b&c"'],
  ['$HOME', "'$HOME'"],
])('%s is written as %s', ([word, written]) => {
  expect(commandLine('haft add', word)).toBe(`\`haft add ${written}\``);
});

test.skipIf(process.platform === 'win32')('sh reads any words back as they were', () => {
  const word = fc.string({ unit: fc.constantFrom(...'ab é\'"\\$`!#~*?&;|<>(){}[]%=,') });
  const words = fc.sample(word, { numRuns: 500, seed: 1 });
  const printed = execFileSync('sh', ['-c', commandLine("printf '%s\\n'", ...words).slice(1, -1)]);
  expect(printed.toString().split('\n').slice(0, -1)).toEqual(words);
});
