import { join } from 'node:path';
import { expect } from 'vitest';
import { writeFiles } from '../../../../e2e/support/files';
import { isWindows, test } from '../../../../e2e/support/test';
import { detectEditor, editorArguments } from './editor';

test.skipIf(isWindows)('an installed editor is found, and the one that EDITOR names comes first', ({ sandbox }) => {
  const PATH = writeFiles(join(sandbox.home, 'bin'), { code: '', subl: '', 'codium.cmd': '' });
  expect(detectEditor({ platform: 'linux', env: { PATH } })?.name).toBe('Visual Studio Code');
  expect(detectEditor({ platform: 'linux', env: { PATH, EDITOR: '/opt/subl -w' } })?.name).toBe('Sublime Text');
  expect(detectEditor({ platform: 'win32', env: { Path: PATH } })?.words[0]).toBe(join(PATH, 'codium.cmd'));
  expect(detectEditor({ platform: 'linux', env: {} })).toBeUndefined();
});

test("a file's name stays one argument, and is not filled in itself", () => {
  const place = { file: '/a b/{line}; $x.hx', line: 3 };
  expect(editorArguments(['e', '{file}:{line}:{column}'], place)).toEqual(['e', '/a b/{line}; $x.hx:3:1']);
  expect(editorArguments(['e', '+{line}'], place)).toEqual(['e', '+3', place.file]);
});
