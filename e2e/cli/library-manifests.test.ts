import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { zipOf } from '../mirror/archives';
import { emptyProject, pinsOf, publishRivals, version } from '../support/libraries';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import { test } from '../support/test';

test('placeholders and line breaks in a manifest do not reach the pin', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const files = {
    'haxelib.json': '{"name":"${name}","version":"${HOME}","classPath":"src\\\\","releasenote":"one\ntwo"}',
    'extraParams.hxml': '# @post-install: exit 3',
  };
  sandbox.mirror.repository('github.com/example/stamped').commit(libraryFiles({ name: 'stamped', version, files }));
  const project = sandbox.project(appFiles('4.3.6', ['stamped']));
  await sandbox.haftOk(project, ['add', 'gh:example/stamped']);
  expect(pinsOf(project)['stamped.hxml']).toMatch(/\/src\/\n-D stamped=0\.0\.0\n# post-install: exit 3$/);
  rmSync(sandbox.cache, { recursive: true });
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses stamped');
});

test('a class path that was never published is in order; one that was lost is not', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const zip = await zipOf({ 'haxelib.json': JSON.stringify({ name: 'tool', version, classPath: 'src' }), 'run.n': '' });
  await sandbox.mirror.publish({ name: 'tool', version }, { zip });
  await sandbox.mirror.publish({ name: 'plain', version });
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', 'tool', 'plain']);
  rmSync(sandbox.cache, { recursive: true });
  await sandbox.haftOk(project, ['download']);
  expect((await sandbox.haftOk(project, ['haxelib', 'libpath', 'tool'])).stdout).toContain(join('tool', version));
  rmSync(join(sandbox.cache, 'plain', version, 'haxelib', 'src'), { recursive: true });
  expect((await sandbox.haft(project, ['download'])).stderr).toContain('haft cache repair');
  await sandbox.haftOk(project, ['cache', 'repair']);
  await sandbox.haftOk(project, ['download']);
});

test("a manifest in a subfolder counts, and so does extraParams.hxml's -lib", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await publishRivals(sandbox);
  const inner = libraryFiles({ name: 'inner', version: '2.0.0', files: { 'extraParams.hxml': '-lib c:1.0.0' } });
  const files = Object.fromEntries(Object.entries(inner).map(([path, text]) => [`haxe/${path}`, text]));
  sandbox.mirror.repository('github.com/example/kit').commit({ ...files, 'samples/haxelib.json': '{"name":"kit"}' });
  const project = sandbox.project(appFiles('4.3.6', ['inner', 'c']));
  await sandbox.haftOk(project, ['add', 'gh:example/kit']);
  rmSync(sandbox.cache, { recursive: true });
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses inner 2.0.0\nuses c 1.0.0');
  expect((await sandbox.haftOk(project, ['list'])).stdout).not.toContain('hand-edited');
});

test("a library's pin for itself is no cause for a warning or a clash", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const files = { '.haxerc': haxerc('4.3.6'), 'haxe_libraries/mine.hxml': pinText('mine', '0.1.0') };
  await sandbox.mirror.publish({ name: 'tester', version, dependencies: { mine: '' }, files });
  const project = sandbox.project({
    ...libraryFiles({ name: 'mine', version }),
    ...appFiles('4.3.6', ['mine']),
    'haxe_libraries/mine.hxml': '-cp ${SCOPE_DIR}src\n-D mine=1.0.0',
  });
  expect((await sandbox.haftOk(project, ['add', 'tester'])).stderr).not.toContain('clash');
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses mine');
  for (const command of ['doctor', 'list', 'update']) {
    const { stdout, stderr } = await sandbox.haft(project, [command]);
    expect(stdout + stderr).not.toMatch(/unlink|do not commit|Not updated/);
  }
});

test('a link without a class path or a manifest builds from a subfolder, and linking again is quiet', async ({
  sandbox,
}) => {
  sandbox.installHaxe('4.3.6');
  sandbox.project({ 'Bare.hx': 'class Bare {}' }, 'bare');
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'libs/flat/haxelib.json': '{"name":"flat"}',
    'libs/flat/Flat.hx': 'class Flat {}',
    'demo/build.hxml': '-lib flat\n-lib bare\nFlat\nBare\n--interp',
  });
  expect((await sandbox.haftOk(project, ['link', 'libs/flat'])).stderr).toBe('');
  expect((await sandbox.haftOk(project, ['link', 'bare', '../bare'])).stderr).toContain('Do not commit');
  expect((await sandbox.haftOk(project, ['link', 'bare', '../bare'])).stderr).toBe('Nothing to change.\n');
  await sandbox.haftOk(join(project, 'demo'), ['build']);
});

test('long addresses that differ only at their ends get folders of their own, once', async ({ sandbox }) => {
  const project = emptyProject(sandbox);
  const zip = await zipOf(libraryFiles({ name: 'a', version }));
  const pins = new Set<string | undefined>();
  for (const end of ['1', '2', '2']) {
    await sandbox.haftOk(project, ['add', sandbox.mirror.serve(`example.com/${'a'.repeat(400)}${end}.zip`, zip)]);
    pins.add(/into (\S+)/.exec(pinsOf(project)['a.hxml'] ?? '')?.[1]);
  }
  expect(pins.size).toBe(2);
  expect(sandbox.mirror.asked('example.com')).toHaveLength(2);
});
