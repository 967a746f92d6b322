import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assertOnlyOurErrors, textFrom } from '../../e2e/support/fuzz';
import { parseHxml } from '../hxml';
import { maskSecrets } from '../secrets';
import { comparePin, summarize } from './changes';
import { parseInstallLine, plainWords } from './install-line';
import { originOf } from './origin';
import { parsePin } from './pin';
import { formatSource, parseSource, type Source } from './source';

const sourcePieces = [
  'haxelib:',
  'gh:',
  'gitlab:',
  'git:',
  'https:',
  '//',
  '/',
  'github.com',
  'gitlab.com',
  'api/v4/projects/',
  '/repository/archive.zip',
  '?sha=',
  '?url=',
  '%2F',
  '%',
  '#',
  '@',
  ':',
  '.git',
  'a',
  '1.0.0',
  '-',
  '..',
];
const pinPieces = [
  ...sourcePieces,
  '# @install: ',
  'lix download ',
  ' into ',
  ' as ',
  '-lib ',
  '-cp ',
  '-D a=',
  '${HAXE_LIBCACHE}',
  '"',
  "'",
  ' ',
  '\n',
  '\r\n',
  '<<<<<<< ',
];
const word = fc.stringMatching(/^[a-z][a-z0-9_-]{0,8}$/);
const sha = fc.stringMatching(/^[0-9a-f]{40}$/);

test('hxml lines are read as the compiler reads them', () => {
  const text = '# note\r  -cp "my src"\r\n-D v=1 # kept\n\'Main\'\n--macro f("a b")\n-D v="a b"';
  expect(parseHxml(text, 'x').map(({ word: flag, value, line }) => [line, flag, value])).toEqual([
    [2, '-cp', 'my src'],
    [3, '-D', 'v=1 # kept'],
    [4, 'Main', undefined],
    [5, '--macro', 'f("a b")'],
    [6, '-D', 'v="a b"'],
  ]);
});

test('line ends, indentation, blank lines and comments never change what hxml means', () => {
  const layout = fc.constantFrom('\n', '\r\n', '\r', '\n\n', ' \n\t', '\n# -lib no\n');
  fc.assert(
    fc.property(fc.array(fc.tuple(word, word, layout)), (lines) => {
      const text = lines.map(([flag, value, end]) => `-${flag} ${value}${end}`).join('');
      expect(parseHxml(text, 'x').map((line) => [line.word, line.value])).toEqual(
        lines.map(([flag, value]) => [`-${flag}`, value]),
      );
      expect(comparePin('a', text, lines.map(([flag, value]) => `-${flag} ${value}`).join('\n'))).toBeUndefined();
    }),
  );
});

test('a pinned source survives being written and read', () => {
  const sources: fc.Arbitrary<Source> = fc.oneof(
    fc.record({
      kind: fc.constant('haxelib' as const),
      name: word,
      version: word,
      registry: fc.option(
        word.map((host) => `http://${host}:81/`),
        { nil: undefined },
      ),
    }),
    fc.record({ kind: fc.constant('github' as const), owner: word, repository: word, ref: sha }),
    fc.record({
      kind: fc.constant('gitlab' as const),
      host: word,
      project: fc.array(word, { minLength: 2 }).map((parts) => parts.join('/')),
      ref: sha,
    }),
    fc.record({ kind: fc.constant('git' as const), url: word.map((name) => `git@example.com:${name}.git`), ref: sha }),
  );
  fc.assert(
    fc.property(sources, (source) => {
      expect(parseInstallLine(`lix --silent download "${formatSource(source)}" into a/b`)).toMatchObject({
        kind: 'download',
        source: { ...source },
        into: 'a/b',
      });
    }),
  );
});

test.for([
  'lix download "haxelib:/a#1" into a && x',
  'lix download "haxelib:/a#$(x)" into a',
  'lix download haxelib:/a; x',
  'lix download haxelib:/a into a b',
  'echo ok',
  'lix download "open',
])('the line %s needs a shell', (command) => expect(parseInstallLine(command)).toEqual({ kind: 'shell', command }));

test.for([
  'git:--upload-pack=x',
  'git:ssh://-oProxyCommand=x/a',
  'git:https://example.com/a#--x',
  'git:ext::sh -c x',
  'gh:a/..',
  'haxelib:../a',
  'https://example.com/"a',
])('the source %s is refused', (text) => expect(() => parseSource(text)).toThrow('is not a library source'));

test('an address of absurd length is refused', () => {
  expect(() => parseSource(`https://example.com${'/'.repeat(1e6)}a`)).toThrow('longer than 4096 characters');
});

test('tokens are masked in every place where lix puts them', () => {
  const text =
    'gh://me:SECRET@github.com/a/b https://ghp_SECRETSECRETSECRET@host/a https://me@host/a archive.zip?sha=1&private_token=SECRET" --gl-private-token SECRET git@host:a';
  expect(maskSecrets(text)).toBe(
    'gh://***@github.com/a/b https://***@host/a https://me@host/a archive.zip?sha=1&private_token=***" --gl-private-token *** git@host:a',
  );
});

test('any text gives a result or an error of ours', { timeout: 900_000 }, () => {
  assertOnlyOurErrors(textFrom(sourcePieces), (text) => [formatSource(parseSource(text)), originOf(parseSource(text))]);
  assertOnlyOurErrors(textFrom(pinPieces), (text) => [plainWords(text), parseInstallLine(`lix download ${text}`)]);
  assertOnlyOurErrors(textFrom(pinPieces), (text) => summarize(parsePin('a', text)));
  assertOnlyOurErrors(fc.tuple(textFrom(pinPieces), textFrom(pinPieces)), ([before, after]) =>
    comparePin('a', before, after),
  );
});
