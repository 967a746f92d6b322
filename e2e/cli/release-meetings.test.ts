import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { zipOf } from '../mirror/archives';
import type { Files } from '../support/files';
import { read, writeFiles } from '../support/files';
import { patchableProject, patchedText, textModule, textPath } from '../support/patches';
import { readZip } from '../support/releases';
import { appFiles, haxerc, libraryFiles, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const page = mainClass('js.Browser.document.title = #if debug "DEBUG" #else "RELEASE" #end;');

function project(sandbox: Sandbox, files: Files): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project({ '.haxerc': haxerc('4.3.6'), 'Main.hx': page, ...files });
}

async function exported(sandbox: Sandbox, folder: string) {
  await sandbox.haftOk(folder, ['export', '--out', '../game.zip']);
  return readZip(join(sandbox.home, 'game.zip'));
}

test('a Node step that only reads the output does not run it', async ({ sandbox }) => {
  const folder = project(sandbox, {
    'build.hxml': '-main Main\n-js g.js\n--cmd node step.cjs g.js',
    'step.cjs': '',
    'game.html': '<canvas></canvas><script src="g.js"></script>',
    'index.html': 'Another page',
  });
  expect((await exported(sandbox, folder))['index.html']?.text).toContain('<canvas>');
  writeFiles(folder, {
    'index.html': null,
    'Main.hx': mainClass('throw "red";'),
    'tests.hxml': '-main Main\n-js t.js\n--cmd node --check t.js',
  });
  for (const command of ['run', 'test']) expect(await sandbox.haft(folder, [command])).toMatchObject({ code: 1 });
});

test("a build and an export never get each other's output", async ({ sandbox }) => {
  const pause = 'touch begun; until [ -f go ]; do sleep 0.05; done';
  const folder = project(sandbox, {
    'build.hxml': `-main Main\n-js g.js\n--cmd ${pause}`,
    'index.html': '<script src="g.js"></script>',
  });
  const commands = [
    ['export', '--out', '../game.zip'],
    ['build', '--debug'],
  ];
  for (const [first = [], second = []] of [commands, [...commands].reverse()]) {
    writeFiles(folder, { begun: null, go: null, 'g.js': null });
    const earlier = sandbox.startHaft(folder, first);
    await expect.poll(() => existsSync(join(folder, 'begun')), { timeout: 30_000 }).toBe(true);
    const later = sandbox.startHaft(folder, second);
    await expect.poll(() => later.output.stderr, { timeout: 30_000 }).toContain('Waiting for');
    writeFiles(folder, { go: '' });
    expect([(await earlier.finished).code, (await later.finished).code]).toEqual([0, 0]);
    expect((await readZip(join(sandbox.home, 'game.zip')))['g.js']?.text).toContain('RELEASE');
    expect(read(folder, 'g.js')).toContain('DEBUG');
  }
});

test("an export of one target does not ship another's old output", async ({ sandbox }) => {
  const folder = project(sandbox, {
    'build.hxml': '-main Main\n--each\n-js g.js\n--next\n-js w.js',
    'w.js': 'old',
    'index.html': '<script src="g.js"></script><script src="w.js"></script>',
  });
  expect(await sandbox.haft(folder, ['export', '--target', '1'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('also loads w.js'),
  });
  expect((await exported(sandbox, folder))['w.js']?.text).toContain('RELEASE');
});

test.for([['import'], ['revive'], ['add', 'top#1.0.0'], ['add', 'top#2.0.0', 'aa', '--replace-all']])(
  'a hold binds `haft %s`',
  async (args, { sandbox }) => {
    for (const version of ['1.0.0', '1.2.0', '2.0.0']) await sandbox.mirror.publish({ name: 'aa', version });
    await sandbox.mirror.publish({ name: 'top', version: '1.0.0', dependencies: { aa: '' } });
    await sandbox.mirror.publish({ name: 'top', version: '2.0.0', dependencies: { aa: '2.0.0' } });
    const folder = project(sandbox, {
      ...appFiles('4.3.6', ['aa']),
      'Main.hx': null,
      'haft.json': '{ "hold": { "aa": "1.x" } }',
    });
    await sandbox.haftOk(folder, args);
    expect(read(folder, 'haxe_libraries/aa.hxml')).toContain('aa#1.2.0');
  },
);

test('a shadowing file becomes the patch, and a patch that no pin reads stops a release', async ({ sandbox }) => {
  const folder = writeFiles(await patchableProject(sandbox), { [`src/${textPath}`]: textModule({ a: 'A' }) });
  const pin = read(folder, 'haxe_libraries/heaps.hxml');
  await sandbox.haftOk(folder, ['patch', 'heaps', textPath]);
  expect([existsSync(join(folder, 'src', textPath)), read(folder, patchedText)]).toEqual([
    false,
    textModule({ a: 'A' }),
  ]);
  writeFiles(folder, { 'haxe_libraries/heaps.hxml': pin });
  for (const [code, ...args] of [
    ['0', 'build'],
    ['1', 'export'],
    ['1', 'test', 'build.hxml'],
  ])
    expect(await sandbox.haft(folder, args)).toMatchObject({
      code: Number(code),
      stderr: expect.stringContaining('no longer reads it'),
    });
});

test('an archive replaces an earlier one only while that is unedited', async ({ sandbox }) => {
  const zip = (version: string) => zipOf(libraryFiles({ name: 'local', version }));
  const folder = project(sandbox, { 'a.zip': await zip('1.0.0'), 'b.zip': await zip('2.0.0') });
  for (const file of ['a.zip', 'b.zip']) await sandbox.haftOk(folder, ['add', file]);
  writeFiles(folder, { 'haxe_libraries/local/src/Mine.hx': 'mine' });
  expect((await sandbox.haft(folder, ['add', 'a.zip'])).stderr).toContain('has been edited');
  expect(read(folder, 'haxe_libraries/local/src/Mine.hx')).toBe('mine');
});
