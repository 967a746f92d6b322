import { join } from 'node:path';
import { expect } from 'vitest';
import { corpusFolder } from '../../../e2e/support/places';
import { hasCorpus, test } from '../../../e2e/support/test';
import { allBuildFiles, findBuildFile } from '../build/choice/modes';

test('the patterns are tried in order in each folder, from the nearest up to the root', ({ sandbox }) => {
  const project = sandbox.project({
    'build.hxml': '--interp',
    'haxe_libraries/a.hxml': '',
    'game/build.hxml': '',
    'game/PROJECT.XML': '<project><app main="Main"/></project>',
    'game/PROJECT.XML.hxml': '',
    'game/src/extraParams.hxml': '',
  });
  const found = (folder: string) => findBuildFile(sandbox.context(), project, join(project, folder)).file;
  const expected = ['game/PROJECT.XML', 'build.hxml', 'build.hxml'].map((file) => join(project, file));
  expect(['game/src', 'haxe_libraries', '..'].map(found)).toEqual(expected);
  expect(allBuildFiles(project).sort()).toEqual(['build.hxml', 'game/PROJECT.XML', 'game/build.hxml']);
});

test.skipIf(!hasCorpus)('the project files of real Lime and Flow projects are recognised', ({ sandbox }) => {
  for (const file of [
    'lime/osakared--thinamp/project.xml',
    'lime/Altronix-Team--AltronixEngine-Updater/Project.xml',
    'lime/karliss--kb-editor/project.lime',
    'flow/FuzzyWuzzie--snow-8/project.flow',
  ]) {
    const path = join(corpusFolder, file);
    expect(findBuildFile(sandbox.context(), join(path, '..')).file).toBe(path);
  }
});

test.for([
  [{ 'buildCommon.hxml': '-cp .', 'buildRun.hxml': 'buildCommon.hxml\n-main Main\n--interp' }, 'buildRun.hxml'],
  [{ 'build.hxml': '-cp .\n--macro go()', 'web.hxml': 'build.hxml\n-js a.js' }, 'web.hxml'],
  [{ 'build.hxml': '--macro go()', 'web.hxml': '-js a.js' }, 'build.hxml'],
  [{ 'build.hxml': 'gone.hxml', 'web.hxml': '-js a.js' }, 'build.hxml'],
  [{ 'tests.hxml': '-main Tests' }, 'tests.hxml'],
  [{ 'build.hxml': '-js a.js', 'project.hxp': 'class Game {}' }, 'project.hxp'],
  [{ 'game.xml': '<project><app main="Main"/></project>', 'build.xml': '<project/>' }, 'game.xml'],
] as const)('the default build file among %j is %s', ([files, expected], { sandbox }) => {
  const project = sandbox.project(files);
  expect(findBuildFile(sandbox.context(), project).file).toBe(join(project, expected));
});
