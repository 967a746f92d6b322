import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import type { ChangedFile } from '../../shared/contract/inside';
import { under, zipOf } from '../mirror/archives';
import { serialize } from '../mirror/haxelib-host';
import { notFound } from '../mirror/reply';
import { lixEnvironment, lixScript } from '../setup/lix';
import { commit, git, read, readTree, writeFiles } from '../support/files';
import { emptyProject, pinsOf } from '../support/libraries';
import { runExamples } from '../support/manual';
import { patchableProject } from '../support/patches';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';

const versionOf = (project: string, name: string) =>
  /=(.*)$/.exec(read(project, 'haxe_libraries', `${name}.hxml`))?.[1];

test('changes gives the changelog and the source, with the modules in use first, and with no request from the cache', async ({
  sandbox,
}) => {
  const project = await patchableProject(sandbox);
  const { stdout } = await sandbox.haftOk(project, ['changes', 'heaps']);
  expect(stdout).toMatch(/heaps 1\.0\.0 → 2\.0\.0.*## 2\.0 \(January 1, 2024\).*louder.*changed +src\/h2d\/Text\.hx/s);
  expect(stdout).not.toContain('The first');

  const requests = sandbox.mirror.asked().length;
  const { files } = JSON.parse(
    (await sandbox.haftOk(project, ['changes', 'heaps', '1.0.0', 'v2.0.0', '--source', '--json'])).stdout,
  );
  expect(sandbox.mirror.asked()).toHaveLength(requests);
  expect(files.map(({ path }: ChangedFile) => path)).toEqual([
    'src/h2d/Text.hx',
    'src/Heaps.hx',
    'CHANGELOG.md',
    'haxelib.json',
  ]);
  expect(files[0].diff.match(/^[-+]\t.*/gm)).toEqual(['-\t\treturn "e";', '+\t\treturn "E";']);
  expect((await sandbox.haftOk(project, ['changes', 'heaps', '2.0.0', '1.0.0'])).stdout).toMatch(/goes back.*louder/s);
  expect(await sandbox.haft(project, ['changes', 'heaps', '9.0.0'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no version 9.0.0'),
  });

  git(project, 'init');
  commit(project, 'Start');
  await sandbox.haftOk(project, ['update']);
  expect((await sandbox.haftOk(project, ['diff', '--markdown'])).stdout).toMatch(
    /\| heaps \| upgrade.*<details>.*```markdown\n## 2\.0.*@someone\n```/s,
  );
});

test("without a changelog, changes gives the registry's notes, or the commits of a git pin", async ({ sandbox }) => {
  const project = emptyProject(sandbox);
  for (const version of ['1.0.0', '1.1.0']) await sandbox.mirror.publish({ name: 'plain', version });
  const repository = sandbox.mirror.repository('github.com/team/fork');
  repository.commit(libraryFiles({ name: 'fork', version: '1.0.0' }), 'Start');
  await sandbox.haftOk(project, ['add', 'plain#1.0.0', 'gh:team/fork']);
  repository.commit({ 'src/More.hx': 'class More {}' }, 'Add more');
  expect((await sandbox.haftOk(project, ['changes', 'plain'])).stdout).toMatch(/registry's notes.*Notes for 1\.1\.0/s);
  const { stdout } = await sandbox.haftOk(project, ['changes', 'fork', '--source']);
  expect(stdout).toMatch(/its commits.*Add more.*\+class More/s);
  expect(stdout).not.toContain('Start');

  await sandbox.haftOk(project, ['hold', 'fork']);
  repository.commit(libraryFiles({ name: 'fork', version: '2.0.0' }));
  expect((await sandbox.haftOk(project, ['update', 'fork'])).stdout).toContain('haft.json holds it to 1.x');
});

test('a hold, and a wildcard in a Lime project, keep updates within a range', async ({ sandbox }) => {
  for (const name of ['flixel', 'lime'])
    for (const version of ['5.8.0', '5.9.0', '6.0.0-rc.1', '6.0.0']) await sandbox.mirror.publish({ name, version });
  const project = writeFiles(emptyProject(sandbox), {
    'Project.xml': '<project><app main="Main"/><haxelib name="lime" version="5.*"/></project>',
  });
  await sandbox.haftOk(project, ['add', 'flixel#5.8.0', 'lime#5.8.0']);
  expect((await sandbox.haft(project, ['hold', 'flixel', 'five'])).stderr).toContain('not a range');
  await sandbox.haftOk(project, ['hold', 'Flixel', '5.x']);
  expect(JSON.parse(read(project, 'haft.json')).hold).toEqual({ flixel: '5.x' });
  expect((await sandbox.haftOk(project, ['outdated'])).stdout).toContain(
    'flixel 5.8.0 → 5.9.0 (held to 5.x by haft.json; the newest is 6.0.0)',
  );
  for (const verb of ['update', 'add'])
    expect((await sandbox.haft(project, [verb, 'flixel#6.0.0'])).stderr).toContain('haft unhold flixel');
  await sandbox.haftOk(project, ['update']);
  await sandbox.haftOk(project, ['add', 'flixel']);
  expect([versionOf(project, 'flixel'), versionOf(project, 'lime')]).toEqual(['5.9.0', '5.9.0']);
  await sandbox.haftOk(project, ['unhold', 'flixel']);
  await sandbox.haftOk(project, ['update']);
  expect([versionOf(project, 'flixel'), versionOf(project, 'lime')]).toEqual(['6.0.0', '5.9.0']);
});

test('an update of everything skips a repository that is gone, and offers to drop what is no longer needed', async ({
  sandbox,
}) => {
  await sandbox.mirror.publish({ name: 'helper', version: '1.0.0' });
  await sandbox.mirror.publish({ name: 'top', version: '1.0.0', dependencies: { helper: '' } });
  await sandbox.mirror.publish({ name: 'top', version: '2.0.0' });
  sandbox.mirror.repository('github.com/team/gone').commit(libraryFiles({ name: 'gone', version: '1.0.0' }));
  const project = sandbox.project(appFiles('4.3.6', ['top', 'gone']));
  await sandbox.haftOk(project, ['add', 'top#1.0.0', 'gh:team/gone']);
  sandbox.mirror.intercept('team/gone', () => notFound);
  const { stdout, stderr } = await sandbox.haftOk(project, ['update', '--dry-run']);
  expect(stdout + stderr).toMatch(/\? gone: .*does not exist.*Nothing else needs helper/s);
  await sandbox.haftOk(project, ['update', '--prune']);
  expect(Object.keys(pinsOf(project))).toEqual(['gone.hxml', 'top.hxml']);
  expect((await sandbox.haft(project, ['update', 'gone'])).code).toBe(1);
});

test("search and info show the registry, and its error is not 'no results'", async ({ sandbox }) => {
  for (const version of ['1.0.0', '1.1.0']) await sandbox.mirror.publish({ name: 'tween', version });
  await sandbox.mirror.publish({ name: 'a-tween-kit', version: '0.1.0' });
  const haft = (...args: string[]) => sandbox.haft(sandbox.home, args);
  expect((await haft('search', 'library', 'tween')).stdout).toMatch(/tween +1\.1\.0 +The tween library\na-tween-kit/);
  expect((await haft('info', 'TWEEN')).stdout).toMatch(
    /Licence: MIT.*1\.1\.0 +2024-01-31 +Notes for 1\.1\.0\n1\.0\.0/s,
  );
  expect(await haft('search', 'nothing')).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('No library matches'),
  });
  sandbox.mirror.intercept('index.n', () => ({ body: `hxrx${serialize('Database is down')}` }));
  expect(await haft('search', 'tween')).toMatchObject({ code: 1, stderr: expect.stringContaining('Database is down') });
});

test('add unpacks a zip on disk into the project, where lix builds it too', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'helper', version: '1.0.0' });
  const zip = await zipOf(
    under('wrapper', libraryFiles({ name: 'local', version: '0.1.0', dependencies: { helper: '' } })),
  );
  const project = sandbox.project({ ...appFiles('4.3.6', ['local']), 'src/my lib.zip': zip, 'bad.zip': 'no' });
  const before = readTree(project);
  expect((await sandbox.haft(project, ['add', 'bad.zip'])).stderr).toContain('not a zip');
  await sandbox.haftOk(join(project, 'src'), ['add', 'my lib.zip']);
  const lix = (script: 'lix' | 'haxeshim', word: string) =>
    sandbox.run(process.execPath, [lixScript(script), word], { cwd: project, env: lixEnvironment(sandbox) });
  expect((await lix('lix', 'download')).code).toBe(0);
  expect((await lix('haxeshim', 'build.hxml')).stdout).toContain('uses local 0.1.0');
  await sandbox.haftOk(project, ['undo']);
  expect(readTree(project)).toEqual(before);
});

describe.skipIf(isWindows)("the guides' examples run as they are written", () => {
  test('update safely', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    for (const version of ['5.8.0', '5.9.0', '6.0.0']) await sandbox.mirror.publish({ name: 'flixel', version });
    const project = sandbox.project({
      ...appFiles('4.3.6', ['flixel']),
      'haxe_libraries/flixel.hxml': pinText('flixel', '5.8.0'),
    });
    git(project, 'init');
    commit(project, 'Start');
    expect(await runExamples(sandbox, 'docs/guides/update-safely.md', project)).toMatch(
      /\| flixel \| upgrade \| 5\.8\.0 → 5\.9\.0.*Notes for 5\.9\.0/s,
    );
  });

  test('patch a library', async ({ sandbox }) => {
    const project = await patchableProject(sandbox);
    expect(await runExamples(sandbox, 'docs/guides/patch-a-library.md', project)).toMatch(
      /is merged with heaps 2\.0\.0.*\+\/\/ Mended/s,
    );
    expect(existsSync(join(project, 'patches'))).toBe(false);
  });
});
