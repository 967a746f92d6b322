import { expect } from 'vitest';
import { wordApp } from '../../../../e2e/support/builds';
import { writeFiles } from '../../../../e2e/support/files';
import { test } from '../../../../e2e/support/test';
import { describe } from '../../formats';
import { readingOf } from '../../graph/pins/reading';
import { openScope } from '../../project/scope';
import { withForwardSlashes } from '../../system/paths';
import { sectionsOf } from '../sections';
import { programOfSection } from './program';

test.for([
  ['-hl out.hl', 'hl out.hl x'],
  ['-php out', 'php out/index.php x'],
  ['--jvm out.jar', 'java -jar out.jar x'],
  ['-java out\n--debug', 'java -jar out/Game-Debug.jar x'],
  ['-cpp out', 'out/Game x'],
  ['-js out.js\n-D nodejs', 'node out.js x'],
])('the output of %j is run as %s', async ([target, expected], { sandbox }) => {
  const cwd = sandbox.project(wordApp('4.3.6', { 'build.hxml': `-main my.Game\n${target}`, 'index.html': '' }));
  writeFiles(cwd, { hl: '', php: '', java: '', node: '' });
  const host = sandbox.host({ platform: 'linux', env: { ...sandbox.env, PATH: cwd } });
  const scope = openScope(host, cwd);
  const request = { file: 'build.hxml', cwd };
  const description = describe(readingOf(scope, 'linux'), request);
  const build = { scope, request, description, sections: sectionsOf(scope, request) };
  const launch = { args: ['x'], signal: new AbortController().signal };
  const program = await programOfSection({ ...sandbox.context(), host }, build, launch);
  const words = program.site ? [] : [program.command.program, ...program.command.args];
  expect(words.map((word) => withForwardSlashes(word.replace(cwd, '')).replace(/^\//, '')).join(' ')).toBe(expected);
});
