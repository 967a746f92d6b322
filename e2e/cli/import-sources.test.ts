import { renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { graphOf } from '../../electron/engine/graph/build';
import { readingOf } from '../../electron/engine/graph/pins/reading';
import { Repository } from '../../electron/engine/graph/repository';
import { type Files, git, read, writeFiles } from '../support/files';
import { pinsOf } from '../support/libraries';
import { appFiles, libraryFiles, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { linesOf } from '../support/shims';
import { test } from '../support/test';

const below = (folder: string, files: Files): Files =>
  Object.fromEntries(Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]));

const library = (name: string, version: string, dependencies = {}) => libraryFiles({ name, version, dependencies });

/** What `haxelib git` leaves in a repository. */
const checkout = (name: string, url: string, commit: string, files: Files): Files => ({
  [`.haxelib/${name}/.current`]: 'git',
  ...below(`.haxelib/${name}/git`, {
    ...files,
    '.git/HEAD': commit,
    '.git/config': `[remote "origin"]\n\turl = ${url}\n`,
  }),
});

async function importAndBuild(sandbox: Sandbox, project: string, from = project) {
  sandbox.installHaxe('4.3.6');
  const { stdout, stderr } = await sandbox.haftOk(from, ['import']);
  const used = linesOf(await sandbox.haftOk(project, ['build'])).filter((line) => line.startsWith('uses '));
  return { said: stdout + stderr, used: used.map((line) => line.slice('uses '.length)) };
}

test('however haxelib holds an indirect library, the build keeps that copy and not the namesake', async ({
  sandbox,
}) => {
  const names = ['fork', 'part', 'inner', 'linked', 'unpushed'];
  const dependencies = Object.fromEntries(names.map((name) => [name, '']));
  await sandbox.mirror.publish({ name: 'parent', version: '1.0.0', dependencies });
  for (const name of names) await sandbox.mirror.publish({ name, version: '9.0.0' });
  const hub = { ...library('fork', '1.1.0'), ...below('libs/part', library('part', '1.2.0')) };
  const [url, commit] = [
    'https://github.com/example/hub',
    sandbox.mirror.repository('github.com/example/hub').commit(hub),
  ];
  const shelf = sandbox.project(
    {
      ...below('.haxelib/parent', { '.current': '1.0.0', ...below('1,0,0', library('parent', '1.0.0', dependencies)) }),
      ...checkout('fork', url, commit, hub),
      ...checkout('unpushed', url, 'f'.repeat(40), library('unpushed', '1.5.0')),
      '.haxelib/part/.dev': join(sandbox.home, 'shelf/.haxelib/fork/git/libs/part'),
      '.haxelib/inner/.dev': join(sandbox.home, 'game/libs/inner'),
      '.haxelib/linked/.current': '1.4.0',
      ...below('real', library('linked', '1.4.0')),
    },
    'shelf',
  );
  symlinkSync(join(shelf, 'real'), join(shelf, '.haxelib/linked/1,4,0'), 'junction');
  writeFiles(sandbox.home, { '.haxelib': join(shelf, '.haxelib') });
  const project = sandbox.project(
    {
      ...appFiles('4.3.6', names),
      '.haxerc': null,
      'build.hxml': '-cp src\n-lib parent\n-main Main\n--interp',
      ...below('libs/inner', library('inner', '1.3.0')),
    },
    'game',
  );
  const { said, used } = await importAndBuild(sandbox, project, join(project, 'src'));
  expect(used).toEqual(['fork 1.1.0', 'part 1.2.0', 'inner 1.3.0', 'linked 1.4.0', 'unpushed 1.5.0']);
  expect(said).toMatch(/unpushed cannot be downloaded/);
  expect(pinsOf(project)['part.hxml']).toContain(`${commit}/libs/part/src`);
  expect(names.flatMap((name) => sandbox.mirror.asked(`${name}-9`))).toEqual([]);
  renameSync(project, `${project}2`);
  expect((await sandbox.haftOk(`${project}2`, ['build'])).stdout).toContain('uses inner 1.3.0');
});

test("hmm's folders in a repository are pinned, and a dead repository is named and keeps its place empty", async ({
  sandbox,
}) => {
  await sandbox.mirror.publish({ name: 'parent', version: '1.0.0', dependencies: { gone: '' } });
  await sandbox.mirror.publish({ name: 'gone', version: '9.0.0' });
  sandbox.mirror.repository('github.com/example/hub').commit({
    ...below('pkg', library('part', '1.0.0')),
    'src/Decoy.hx': '',
    'Loose.hx': 'class Loose { public static function describe() return "at the root"; }',
    'other/haxelib.json': '{}',
  });
  const url = 'https://github.com/example/hub';
  const dependencies = [
    { name: 'part', type: 'git', url, dir: 'pkg' },
    { name: 'loose', type: 'git', url },
    { name: 'gone', type: 'git', url: 'https://forge.example/o/gone.git' },
    { name: 'parent', type: 'haxelib' },
  ];
  const project = sandbox.project({
    ...appFiles('4.3.6', ['part', 'loose']),
    'hmm.json': JSON.stringify({ dependencies }),
  });
  const { said, used } = await importAndBuild(sandbox, project);
  expect(used).toEqual(['part 1.0.0', 'at the root']);
  expect(said).toMatch(/\? gone: /);
  expect(Object.keys(pinsOf(project))).toEqual(['loose.hxml', 'parent.hxml', 'part.hxml']);
});

test('a version on a -lib line wins over an older list, as it did under haxelib', async ({ sandbox }) => {
  for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name: 'a', version });
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a']),
    'build.hxml': '-cp src\n-lib a:2.0.0\n-main Main\n--interp',
    'docs.hxml': '-cp src\nMain\n-cpp none\n--no-output',
    'hmm.json': JSON.stringify({ dependencies: [{ name: 'a', type: 'haxelib', version: '1.0.0' }] }),
  });
  const { said, used } = await importAndBuild(sandbox, project);
  expect(used).toEqual(['a 2.0.0']);
  expect(said).toContain('? a 1.0.0: hmm.json asks for it, but build.hxml asks for another');
  expect(said).not.toContain('hxcpp');
});

test('-lib NAME:git takes the checkout, with the edits in it', async ({ sandbox }) => {
  const files = library('a', '3.0.0');
  const commit = sandbox.mirror.repository('github.com/example/a').commit(files);
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a']),
    'build.hxml': '-cp src\n-lib a:git\n-main Main\n--interp',
    ...checkout('a', 'https://github.com/example/a.git', commit, {
      ...files,
      'src/A.hx': library('a', 'edited')['src/A.hx'],
    }),
    '.haxelib/a/.current': '1.0.0',
  });
  const { said, used } = await importAndBuild(sandbox, project);
  expect(used).toEqual(['a edited']);
  expect(said).toMatch(/src\/A\.hx in .* differs/);
});

test("a Lime project is imported with its libraries' include files, and says what is conditional", async ({
  sandbox,
}) => {
  const include = '<project><haxelib name="stage"/><haxelib name="demos" if="setup"/></project>';
  await sandbox.mirror.publish({ name: 'engine', version: '1.0.0', files: { 'include.xml': include } });
  for (const name of ['lime', 'stage', 'demos', 'touch', 'own', 'extra'])
    await sandbox.mirror.publish({ name, version: '1.0.0' });
  for (const version of ['1.0.0', '1.2.0', '2.0.0']) await sandbox.mirror.publish({ name: 'wild', version });
  const project = sandbox.project({
    'Project.xml': `<project><app main="Main"/><include path="export/libs.xml"/><haxelib name="touch" if="mobile"/>
      <haxelib name="own" path="libs/own"/><haxelib name="extra" optional="true"/></project>`,
    'export/libs.xml':
      '<x><set name="V" value="1.*"/><haxelib name="wild" version="${V}"/><haxelib name="engine"/></x>',
    'source/Main.hx': mainClass(''),
    ...below('libs/own', library('own', '0.1.0')),
  });
  const { stderr } = await sandbox.haftOk(join(project, 'source'), ['import']);
  expect(Object.keys(pinsOf(project)).join(' ').replaceAll('.hxml', '')).toBe('engine lime own stage touch wild');
  expect(read(project, 'haxe_libraries/wild.hxml')).toContain('wild#1.2.0');
  expect(read(project, 'haxe_libraries/own.hxml')).toBe('-cp ${SCOPE_DIR}/libs/own/src\n-D own=0.1.0');
  expect(stderr).toMatch(/extra is optional[\s\S]*touch \(if mobile\)/);
  expect((await sandbox.haftOk(project, ['list'])).stdout).not.toContain('unused');

  git(project, 'init');
  git(project, 'add', '.');
  git(project, 'commit', '-m', 'Import');
  const context = sandbox.context();
  const reading = readingOf({ folder: project, layout: context.layout, env: {} }, process.platform);
  const committed = await (await Repository.open(context.host, project)).stateAt('HEAD', reading);
  expect(graphOf(committed, reading).edges).toContainEqual({ from: 'file:export/libs.xml', to: 'lib:engine' });
});
