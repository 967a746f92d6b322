import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { read, readTree, writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles } from '../support/samples';
import { test } from '../support/test';

test('the cache lists who uses what, and prunes only the unused, after a preview', async ({ sandbox }) => {
  for (const name of ['used', 'spare']) await sandbox.mirror.publish({ name, version: '1.0.0' });
  sandbox.mirror.repository('github.com/example/hub').commit(libraryFiles({ name: 'hub', version: '1.0.0' }));
  writeFiles(sandbox.haxeRoot, {
    'versions/abc1234/haxe': 'nightly',
    'versions/def5678/haxe': 'nightly',
    'versions/4.0.5/haxe': 'old',
  });
  const project = sandbox.project({ '.haxerc': haxerc('abc1234') });
  await sandbox.haftOk(project, ['add', 'used', 'spare', 'gh:example/hub']);
  await sandbox.haftOk(project, ['remove', 'spare']);

  // From elsewhere: a project that only the command line has seen is known too.
  const entries = JSON.parse((await sandbox.haftOk(sandbox.home, ['cache', '--json'])).stdout);
  expect(entries.map(({ name, version, usedBy }) => `${name} ${version} ${usedBy.length}`)).toEqual([
    'Haxe 4.0.5 0',
    'Haxe abc1234 1',
    'Haxe def5678 0',
    'hub 1.0.0 1',
    'spare 1.0.0 0',
    'used 1.0.0 1',
  ]);
  expect(entries[0].bytes).toBe(3);
  expect((await sandbox.haftOk(sandbox.home, ['cache', 'prune'])).stdout).toContain('spare/1.0.0/haxelib');
  expect(readdirSync(sandbox.cache)).toContain('spare');

  await sandbox.haftOk(sandbox.home, ['cache', 'prune', '--yes']);
  await sandbox.haftOk(sandbox.home, ['cache', 'delete', 'haxe/4.0.5', 'haxe/def5678']);
  expect(readdirSync(join(sandbox.haxeRoot, 'versions'))).toEqual(['abc1234']);
  expect(await sandbox.haft(sandbox.home, ['cache', 'delete', '../versions'])).toMatchObject({ code: 1 });
  await sandbox.haftOk(sandbox.home, ['cache', 'delete', 'hub']);
  expect(readdirSync(sandbox.cache).filter((name) => !name.startsWith('.'))).toEqual(['used']);
});

test('verify finds a changed and a missing file, and repair fetches the library again', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'a', version: '1.0.0' });
  const project = sandbox.project(appFiles('4.3.6'));
  await sandbox.haftOk(project, ['add', 'a']);
  const root = join(sandbox.cache, 'a', '1.0.0', 'haxelib');
  const whole = readTree(root);
  writeFiles(root, { 'output.txt': 'from a build' });
  await sandbox.haftOk(project, ['cache', 'verify']);

  writeFiles(root, { 'src/A.hx': 'tampered', 'haxelib.json': null });
  expect(await sandbox.haft(project, ['cache', 'verify'])).toMatchObject({
    code: 1,
    stdout: 'a/1.0.0/haxelib: changed src/A.hx\na/1.0.0/haxelib: missing haxelib.json\n',
  });
  sandbox.mirror.intercept('.zip', () => ({ status: 403 }), 1);
  expect((await sandbox.haft(project, ['cache', 'repair'])).code).toBe(1);
  expect(read(root, 'src/A.hx')).toBe('tampered');
  await sandbox.haftOk(project, ['cache', 'repair']);
  expect(readTree(root)).toEqual(whole);
});
