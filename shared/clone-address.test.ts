import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assertOnlyOurErrors, textFrom } from '../e2e/support/fuzz';
import { parseCloneAddress } from './clone-address';

test.for([
  ['o/game', 'https://github.com/o/game', undefined],
  ['gh:o/game#next', 'https://github.com/o/game', 'next'],
  ['gitlab:group/sub/game', 'https://gitlab.com/group/sub/game', undefined],
  ['codeberg.org/o/game', 'https://codeberg.org/o/game', undefined],
  [' git clone git@github.com:o/game.git\n', 'git@github.com:o/game.git', undefined],
  ['https://www.github.com/o/game/tree/feature/x', 'https://github.com/o/game', 'feature/x'],
  ['https://github.com/o/game?tab=readme-ov-file#readme', 'https://github.com/o/game', undefined],
  ['https://github.com/o/game/issues/3', 'https://github.com/o/game', undefined],
  ['https://gitlab.com/g/game/-/tree/v1?ref_type=tags', 'https://gitlab.com/g/game', 'v1'],
  [
    '$ git clone --recursive --depth 1 -b next "https://github.com/o/x.git" game && cd game',
    'https://github.com/o/x.git',
    'next',
  ],
  [
    'https://github.com/o/game/blob/main/my%20demo/build.hxml#L3',
    'https://github.com/o/game',
    'main/my demo/build.hxml',
  ],
  ['C:\\my code\\game\\.git', 'C:\\my code\\game\\.git', undefined],
])('%s is a repository named game', ([typed = '', url, ref]) => {
  expect(parseCloneAddress(typed)).toMatchObject({ url, ref, name: 'game' });
});

test('nothing that git would take for an option or a program gets through', () => {
  const texts = textFrom([
    '-',
    '--upload-pack=',
    'ext::',
    'git:',
    'ssh://',
    'gh:',
    'a',
    'bb',
    '/',
    ':',
    '@',
    '#',
    ' ',
    '\n',
  ]);
  assertOnlyOurErrors(texts, parseCloneAddress);
  const urlOf = (text: string) => {
    try {
      return parseCloneAddress(text).url;
    } catch {
      return '';
    }
  };
  fc.assert(fc.property(texts, (text) => !/^(-|\w+::|ssh:\/\/-)/.test(urlOf(text))));
});
