import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { test as withSandbox } from '../../../e2e/support/test';
import { runsOutputOf } from '../build/run/own-commands';
import { ownOption } from '../project/arguments/target';
import { mapAddresses, mentionsIn } from './export/references';
import { failedAssertions, reportsFailure } from './test/reports';

test('a page whose addresses stay as they are keeps every letter', () => {
  const pieces = [
    '<img src=',
    '<a href="',
    '"',
    "'",
    '>',
    '<script>',
    '</script>',
    '<style>',
    '</style>',
    'url(',
    ')',
    '/*',
    '*/',
    '/',
    '<!--',
    '-->',
    ' srcset="a 1x, b 2x"',
    '$&',
    'é',
    ' ',
    '\r\n',
  ];
  const page = fc.array(fc.constantFrom(...pieces), { maxLength: 40 }).map((parts) => parts.join(''));
  fc.assert(
    fc.property(page, (text) => mapAddresses(text, (address) => address) === text),
    { seed: 27, numRuns: 2000 },
  );
});

test('a script names files outright, or by the two ends of their paths', () => {
  const { paths, patterns } = mentionsIn(
    'load("a b.png?v=1"); load("maps/level" + n + ".json"); load(`sfx/${n}.ogg`); say("Hi " + name);',
    true,
  );
  expect([...paths]).toContain('a b.png');
  expect(patterns).toEqual([
    ['maps/level', '.json'],
    ['sfx/', '.ogg'],
  ]);
});

test.for([
  ['node --check bin/t.js', false],
  ['node --expose-gc bin/t.js fast', true],
  ['npx mocha', true],
  ['cd . && node ./bin\\t.js', true],
  ['node minify.js bin/t.js', false],
  ['terser bin/t.js -o bin/t.js', false],
  ['node bin/t.json', false],
] as const)('whether `%s` runs the output: %s', ([line, runs]) => {
  const section = { cwd: resolve('/p'), options: [ownOption('-js', 'bin/t.js')], run: [] };
  expect(runsOutputOf(ownOption('--cmd', line), section)).toBe(runs);
});

withSandbox.for([
  ['utest', 'results: SOME TESTS FAILURES\nkit.Sums\n  testSum: FAILURE .F\n    line: 3, expected 2'],
  ['utest, on an exception', 'results: SOME TESTS FAILURES\nkit.Sums\n  testSum: ERROR E\n    expected 2'],
  ['haxe.unit', 'ERR: Sums.hx:3(kit.Sums.testSum) - expected 2\nFAILED 1 tests, 1 failed, 0 success'],
  ['munit', '    FAIL: expected 2 at kit.Sums#testSum (3)\nTests: 1  Passed: 0  Failed: 1 Errors: 0'],
  ['tink', '    - [FAIL] [kit/Sums.hx:3] expected 2\n1 Assertion   0 Success   1 Failure   0 Error'],
] as const)("%s's failure is read, with its line", ([, report], { sandbox }) => {
  const project = sandbox.project({ 'kit/Sums.hx': 'package kit;\nclass Sums {\n\tfunction testSum() {}\n}' });
  const place = { file: join(project, 'kit', 'Sums.hx'), line: 3 };
  expect(failedAssertions(report.split('\n'), [project])).toEqual([
    { kind: 'error', message: expect.stringMatching(/expected 2$/), place },
  ]);
  expect(reportsFailure(report.split('\n'))).toBe(true);
});

test('only the last summary counts, since a suite may test a runner', () => {
  expect(reportsFailure(['results: SOME TESTS FAILURES', 'results: ALL TESTS OK'])).toBe(false);
});
