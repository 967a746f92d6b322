import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { read, writeFiles } from '../support/files';
import { pinsOf, version } from '../support/libraries';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';

const withOwnLines = (text: string, folder: string) =>
  `# Ours\n${text.replace('-cp ', '-cp src\n-cp ')}\n-lib mine\n-D flag\n-cp ${folder}/extra`;
const cached = (release: string) => `\${HAXE_LIBCACHE}/a/${release}/haxelib`;

test("lines added to a pin outlive every change, and the old version's own lines do not", async ({ sandbox }) => {
  const files = { 'extra/E.hx': '' };
  for (const name of ['old', 'mine']) await sandbox.mirror.publish({ name, version });
  await sandbox.mirror.publish({
    name: 'a',
    version,
    dependencies: { old: '' },
    files: { ...files, 'extraParams.hxml': '-D gone' },
  });
  for (const release of ['2.0.0', '3.0.0']) await sandbox.mirror.publish({ name: 'a', version: release, files });
  await sandbox.mirror.publish({ name: 'user', version, dependencies: { a: '2.0.0' } });
  const first = withOwnLines(`${pinText('a', version, { dependencies: ['old'] })}\n-D gone`, cached(version));
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/a.hxml': first });
  const expectPin = (release: string, more = '') =>
    expect(pinsOf(project)['a.hxml']).toBe(withOwnLines(pinText('a', release), cached(release)) + more);

  await sandbox.haftOk(project, ['update']);
  expectPin('3.0.0');
  await sandbox.haftOk(project, ['add', 'user', '--replace', 'a']);
  expectPin('2.0.0');
  await sandbox.haftOk(project, ['add', 'a#3.0.0']);
  expectPin('3.0.0');

  sandbox.project(libraryFiles({ name: 'a', version: '9.0.0', dependencies: { old: '' }, files }), 'copy');
  await sandbox.haftOk(project, ['link', '../copy']);
  const linked = read(project, 'haxe_libraries/a.hxml');
  expect(linked).toMatch(/^# Ours\n[\s\S]*\n-lib mine\n-D flag\n-cp \$\{SCOPE_DIR\}\/\.\.\/copy\/extra$/);
  await sandbox.haftOk(writeFiles(project, { 'haxe_libraries/a.hxml': `${linked}\n-D later` }), ['unlink', 'a']);
  expectPin('3.0.0', '\n-D later');
});

test.skipIf(isWindows)('a script that was added to a pin runs once on the new version', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  for (const release of [version, '2.0.0']) await sandbox.mirror.publish({ name: 'a', version: release });
  const pin = `${pinText('a', version)}\n# @post-install: echo patched >> ${cached(version)}/log.txt`;
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/a.hxml': pin });
  for (const words of [['update'], ['undo'], ['update']]) await sandbox.haftOk(project, words);
  expect(read(sandbox.cache, 'a/2.0.0/haxelib/log.txt')).toBe('patched\n');
});

test.for([
  ['-lib a b\r\n-D x\n', '-lib b\r\n-D x\n'],
  ['-lib b A:1.0.0 # a comment\n', '-lib b # a comment\n'],
  ['--library\nb "a" a-b\n', '--library\nb a-b\n'],
  ['-lib "a b"\n-L a\n', '-lib "b"\n'],
  ['# \xa9\n-lib\na\r\n-lib b', '# \xa9\n-lib b'],
])('remove --lines takes one name out of %j', async ([before = '', after = ''], { sandbox }) => {
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'build.hxml': Buffer.from(before, 'latin1'),
    'haxe_libraries/a.hxml': pinText('a', version),
  });
  await sandbox.haftOk(project, ['remove', 'a', '--lines']);
  expect(readFileSync(join(project, 'build.hxml'), 'latin1')).toBe(after);
});

test("remove --prune spares what a script or a build file's command needs", async ({ sandbox }) => {
  const needs = ['scripted', 'tool', 'spare'];
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a']),
    'docs.hxml': '--cmd haxelib run tool\n# --cmd haxelib run spare',
    'tools/Release.hx': '#!/usr/bin/env haft\n//! -lib scripted\nclass Release {}',
    'haxe_libraries/a.hxml': pinText('a', version, { dependencies: needs }),
    ...Object.fromEntries(needs.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, version)])),
  });
  await sandbox.haftOk(project, ['remove', 'a', '--prune', '--lines']);
  expect(Object.keys(pinsOf(project))).toEqual(['scripted.hxml', 'tool.hxml']);
  expect((await sandbox.haftOk(project, ['remove', 'scripted'])).stderr).toContain(
    'tools/Release.hx still names scripted',
  );
});
