import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect } from 'vitest';
import { zipOf } from '../mirror/archives';
import { readTree, writeFiles } from '../support/files';
import { serveBrowserMode } from '../support/launch';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';

const version = '1.0.0';

test('no `into` folder or Haxe version reaches outside the cache', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'a', version });
  const intos = ['../escaped', 'a/../../escaped', join(sandbox.root, 'escaped'), '..\\escaped', '.haft/contents', '.'];
  const pins = intos.map((into, index) => [
    `haxe_libraries/p${index}.hxml`,
    `# @install: lix download "haxelib:/a#1.0.0" into "${into}"\n-cp \${HAXE_LIBCACHE}/none`,
  ]);
  const project = sandbox.project({ ...appFiles('4.3.6'), ...Object.fromEntries(pins) });
  const { code, stderr } = await sandbox.haft(project, ['download']);
  expect([code, stderr.match(/would lie outside the library cache/g)?.length]).toEqual([1, intos.length]);
  expect(
    (await sandbox.haft(writeFiles(project, { '.haxerc': haxerc('x/../../escaped') }), ['download'])).stderr,
  ).toContain('which Haft cannot use');
  expect(sandbox.mirror.asked()).toEqual([]);
});

test("a library's manifest cannot choose where it is written, or add lines to its pin", async ({ sandbox }) => {
  const manifests = [
    { name: '../../escaped' },
    { name: '..' },
    { version: '..' },
    { version: '1\n--cmd x' },
    { classPath: '../..' },
    { classPath: 'src\n--cmd x' },
    { dependencies: { '../escaped': 'gh:a/b' } },
    { postDownload: 'x\n--cmd x' },
  ];
  const project = sandbox.project(appFiles('4.3.6'));
  const before = readTree(project);
  for (const [index, manifest] of manifests.entries()) {
    const url = sandbox.mirror.serve(
      `example.com/${index}.zip`,
      await zipOf(libraryFiles({ name: 'a', version, manifest })),
    );
    expect(await sandbox.haft(project, ['add', url]), JSON.stringify(manifest)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(/cannot (be|go)|outside the library cache/),
    });
  }
  expect((await sandbox.haft(project, ['add', 'a', 'as', '../escaped'])).stderr).toContain(
    "cannot be a library's name",
  );
  expect(readTree(project)).toEqual(before);
  expect(readdirSync(sandbox.haxeRoot)).toEqual(['haxe_libraries']);
});

test.skipIf(isWindows)(
  "a link in the project does not lead Haft's writing or deleting out of it",
  async ({ sandbox }) => {
    sandbox.installHaxe('4.2.5');
    await sandbox.mirror.publish({ name: 'a', version });
    const files = { 'kept.hxml': pinText('kept', version), 'other.json': haxerc('4.3.6') };
    const outside = writeFiles(join(sandbox.root, 'outside'), files);
    const project = sandbox.project({});
    symlinkSync(outside, join(project, 'haxe_libraries'));
    symlinkSync(join(outside, 'other.json'), join(project, '.haxerc'));
    for (const args of [
      ['add', 'a'],
      ['remove', 'kept'],
      ['use', '4.2.5'],
    ])
      expect((await sandbox.haft(project, args)).stderr).toContain('leads outside the project');
    expect(readTree(outside)).toEqual(files);
  },
);

test.skipIf(isWindows)("a repository's link cannot copy a private file into a pin", async ({ sandbox }) => {
  const repository = sandbox.mirror.repository('git.example.com/sly');
  symlinkSync(
    join(writeFiles(sandbox.root, { 'private.txt': 'secret' }), 'private.txt'),
    join(repository.folder, 'extraParams.hxml'),
  );
  repository.commit(libraryFiles({ name: 'sly', version }));
  const result = await sandbox.haft(sandbox.project(appFiles('4.3.6')), ['add', 'git:https://git.example.com/sly']);
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('its link "extraParams.hxml" points outside its folder'),
  });
});

test('browser mode refuses a wrong token, Host or Origin, and calls about folders that are not open', async ({
  sandbox,
}) => {
  const project = sandbox.project(appFiles('4.3.6'));
  const url = new URL((await serveBrowserMode(sandbox, project)).url);
  const statusOf = (path: string, headers = {}) =>
    new Promise((resolve) =>
      get({ host: url.hostname, port: url.port, path, headers }, (response) => resolve(response.destroy().statusCode)),
    );
  expect(url.hostname).toBe('127.0.0.1');
  for (const path of ['/', '/events']) {
    expect(await statusOf(path + url.search)).toBe(200);
    expect(
      await Promise.all([
        statusOf(path),
        statusOf(`${path}?token=${'x'.repeat(32)}`),
        statusOf(path + url.search, { host: 'evil.example' }),
        statusOf(path + url.search, { origin: 'http://evil.example' }),
      ]),
    ).toEqual([403, 403, 403, 403]);
  }
  expect(await statusOf('/assets/..%2f..%2ficon.png')).toBe(404);

  const call = async (name: string, input: unknown) =>
    (
      await (
        await fetch(`${url.origin}/call${url.search}`, { method: 'POST', body: JSON.stringify({ name, input }) })
      ).json()
    ).failure?.code;
  const other = sandbox.project({}, 'other');
  expect(await call('graph.read', { project })).toBeUndefined();
  expect(await call('projects.init', { project: other })).toBe('project-not-open');
  expect(await call('settings.write', { changes: { projects: [other] } })).toBe('bad-setting');
  expect(await Promise.all([call('constructor', {}), call('graph.read', { project: 1 })])).toEqual([
    'bad-call',
    'bad-call',
  ]);
  expect(existsSync(join(other, '.haxerc'))).toBe(false);
});
