import { chmodSync, existsSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parse } from 'jsonc-parser';
import { expect } from 'vitest';
import { withForwardSlashes } from '../../electron/engine/system/paths';
import type { ProjectSummary } from '../../shared/contract/home';
import { git, read, writeFiles } from '../support/files';
import { pinsOf, version } from '../support/libraries';
import { appFiles, haxerc, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { isWindows, test } from '../support/test';
import { runBuildTask } from '../support/vscode';

async function known(sandbox: Sandbox): Promise<ProjectSummary[]> {
  return JSON.parse((await sandbox.haftOk(sandbox.home, ['projects', '--json'])).stdout);
}

test('a scan finds projects, pinned or not, and leaves out output, caches and copies of libraries', async ({
  sandbox,
}) => {
  const lime = '<project><app main="Main"/><haxelib name="flixel"/></project>';
  const pinned = haxerc('4.3.6');
  writeFiles(sandbox.home, {
    'stray.hxml': '',
    'code/app/.haxerc': pinned,
    'code/app/build.hxml': '-lib a',
    'code/app/haxe_libraries/a.hxml': pinText('a', version),
    'code/app/tests/compile.hxml': '',
    'code/app/tools/editor/.haxerc': pinned,
    'code/app/libs/copy/haxelib.json': '{}',
    'code/app/libs/copy/.haxerc': pinned,
    'code/app/node_modules/x/.haxerc': pinned,
    'code/game/Project.xml': lime,
    'code/game/export/html5/haxe/release.hxml': '',
    'code/game/.haxelib/a/1,0,0/haxelib.json': '{}',
    'code/team/hmm.json': '{"dependencies":[]}',
    'code/mylib/haxelib.json': '{}',
    'code/old/compile.hxml': '',
    'code/java/project.xml': '<project><target/></project>',
    'code/web/index.js.flow': '',
    'haxelib/a/.current': version,
    'haxelib/a/1,0,0/haxelib.json': '{}',
    'haxe/haxe_libraries/a/1.0.0/haxelib/.haxerc': pinned,
  });
  symlinkSync(sandbox.home, join(sandbox.home, 'code', 'loop'), 'junction');
  expect((await sandbox.haftOk(sandbox.home, ['projects', 'scan', '.'])).stderr).toContain('7 projects, 7 of them new');
  const rows = (await known(sandbox)).map(({ path, haxe, kind }) => [
    withForwardSlashes(relative(sandbox.home, path)),
    haxe,
    kind,
  ]);
  expect(rows).toEqual([
    ['code/app', '4.3.6', 'hxml'],
    ['code/app/tools/editor', '4.3.6', null],
    ['code/game', null, 'Flixel'],
    ['', null, 'hxml'],
    ['code/mylib', null, 'Library'],
    ['code/old', null, 'hxml'],
    ['code/team', null, null],
  ]);

  await sandbox.haftOk(sandbox.home, ['projects', 'forget', 'code/old']);
  expect(await known(sandbox)).toHaveLength(6);
  expect((await sandbox.haftOk(sandbox.home, ['projects', 'scan', 'code'])).stderr).toContain(
    '6 projects, 1 of them new',
  );
  expect((await sandbox.haftOk(sandbox.home, ['projects'])).stdout).toMatch(/app +hxml +4\.3\.6 +2 missing/);
  expect((await sandbox.haft(sandbox.home, ['projects', 'scan', 'nowhere'])).stderr).toContain('is not a folder');
});

test('a template pins its libraries and is committed; without them, nothing is written', async ({ sandbox }) => {
  const init = ['init', 'games/Tom & Co', '--template', 'flixel', '--git'];
  expect((await sandbox.haft(sandbox.home, init)).stderr).toContain('has no library named flixel');
  expect(existsSync(join(sandbox.home, 'games'))).toBe(false);

  for (const name of ['flixel', 'openfl', 'lime']) await sandbox.mirror.publish({ name, version });
  writeFiles(sandbox.home, { '.gitconfig': '[user]\nname = A\nemail = a@example.com\n' });
  await sandbox.haftOk(sandbox.home, init);
  const project = join(sandbox.home, 'games', 'Tom & Co');
  expect(Object.keys(pinsOf(project))).toEqual(['flixel.hxml', 'lime.hxml', 'openfl.hxml']);
  expect(read(project, 'project.xml')).toContain('title="Tom &#38; Co" package="com.example.tomco"');
  writeFiles(project, { 'export/html5/bin/index.html': '' });
  expect(git(project, 'status', '--porcelain')).toBe('');
  expect(await known(sandbox)).toMatchObject([{ path: project, kind: 'Flixel' }]);
});

test('on HashLink, Heaps gets format from its repository only while the release lacks what Heaps uses', async ({
  sandbox,
}) => {
  const { mirror } = sandbox;
  await mirror.publish({
    name: 'heaps',
    version,
    dependencies: { format: '' },
    files: { 'hxd/Pixels.hx': 'format.hl.Native' },
  });
  await mirror.publish({ name: 'hlsdl', version });
  mirror.repository('github.com/HaxeFoundation/format').commit({ 'haxelib.json': '{"name":"format"}' });
  for (const [release, files, source] of [
    [version, {}, 'gh://'],
    ['2.0.0', { 'format/hl/Native.hx': 'class Native {}' }, 'haxelib:/'],
  ] as const) {
    await mirror.publish({ name: 'format', version: release, files });
    await sandbox.haftOk(sandbox.home, ['init', release, '--template', 'heaps-hl']);
    expect(pinsOf(join(sandbox.home, release))['format.hxml']).toContain(source);
  }
});

test.for(['text-kit', 'new', '42'])(
  'the library template, named %s, builds against itself',
  async (name, { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    await sandbox.mirror.publish({ name: 'utest', version });
    await sandbox.haftOk(sandbox.home, ['init', name, '--template', 'library', '--haxe', '4.3.6']);
    const project = join(sandbox.home, name);
    const pack = /import (\w+)\.Words/.exec(read(project, 'tests', 'WordsTest.hx'))?.[1];
    writeFiles(project, { 'Try.hx': `class Try { static function main() Sys.print(${pack}.Words.split(" a b")); }` });
    const library = JSON.parse(read(project, 'haxelib.json')).name;
    expect((await sandbox.haftOk(project, ['haxe', '-lib', library, '--run', 'Try'])).stdout).toBe('[a,b]');
  },
);

test.skipIf(isWindows)("the editor gets the folder, with the project's compiler on PATH", async ({ sandbox }) => {
  sandbox.installHaxe('4.2.5');
  const project = sandbox.project(appFiles('4.2.5'));
  const script = '#!/bin/sh\ncd "$2" && echo "$1 $(haxe --version)" > seen.tmp && mv seen.tmp seen.txt\n';
  const editor = join(writeFiles(join(sandbox.root, 'bin'), { editor: script }), 'editor');
  chmodSync(editor, 0o755);
  await sandbox.context().settings.update(() => ({ editor: `${editor} --new --line {line} {file}` }));
  await sandbox.haftOk(join(project, 'src'), ['edit']);
  await expect.poll(() => existsSync(join(project, 'seen.txt')), { timeout: 20_000 }).toBe(true);
  expect(read(project, 'seen.txt')).toBe('--new 4.2.5\n');
});

test.skipIf(isWindows)("VS Code's settings gain the toolchain, and keep all else", async ({ sandbox }) => {
  sandbox.installHaxe('4.2.5');
  const own = [
    '\t// Mine',
    '\t"haxe.executable": { "env": { "A": "1" } },',
    '\t"haxe.configurations": [{ "args": ["build.hxml"] }],',
    '\t"editor.tabSize": 3, // wide',
  ];
  const project = sandbox.project({
    ...appFiles('4.2.5'),
    'tests.hxml': '-main T\n--interp',
    '.vscode/settings.json': ['{', ...own, '}', ''].join('\r\n'),
  });
  await sandbox.haftOk(project, ['edit', '--set-up-vscode']);
  const text = read(project, '.vscode', 'settings.json');
  expect(text).toMatch(/\t\/\/ Mine\r\n\t"haxe.executable".*\t"editor.tabSize": 3, \/\/ wide\r\n}\r\n$/s);
  const settings = parse(text);
  expect(settings).toMatchObject({
    'haxe.executable': { env: { A: '1' } },
    'haxe.configurations': [{ args: ['build.hxml'] }, ['tests.hxml']],
  });
  expect((await runBuildTask(sandbox, project, settings, ['--version'])).stdout).toBe('4.2.5\n');
  expect((await sandbox.haftOk(project, ['edit', '--set-up-vscode'])).stderr).toContain('set up already');

  writeFiles(project, { '.vscode/settings.json': '{ "half' });
  expect((await sandbox.haft(project, ['edit', '--set-up-vscode'])).code).toBe(1);
  expect(read(project, '.vscode', 'settings.json')).toBe('{ "half');
});

test('help about help is no error', async ({ sandbox }) => {
  for (const words of [['help'], ['help', '--help'], ['help', 'help'], ['help', 'projects', 'scan']])
    expect((await sandbox.haftOk(sandbox.home, words)).stdout).toContain('Usage: haft');
  expect((await sandbox.haft(sandbox.home, ['help', 'nothing'])).code).toBe(1);
});
