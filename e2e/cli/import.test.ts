import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { readingOf } from '../../electron/engine/graph/pins/reading';
import { change } from '../../electron/engine/operations/changes';
import { sourceOfNeed } from '../../electron/engine/plan/demands';
import { surveyProject } from '../../electron/engine/plan/survey';
import { PinFolder } from '../../electron/engine/project/pins';
import { read, readTree } from '../support/files';
import { corpusFolder } from '../support/places';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import { testJob } from '../support/sandbox';
import { hasCorpus, test } from '../support/test';

test('every format is imported in one step, what cannot be is listed, and the result builds', async ({ sandbox }) => {
  const names = ['hmm', 'manifest', 'hxml', 'lime', 'inuse', 'my.deep', 'newest'];
  for (const name of names)
    for (const version of ['1.0.0', '2.0.0'])
      await sandbox.mirror.publish({ name, version, dependencies: name === 'hmm' ? { 'my.deep': '' } : {} });
  const sha = sandbox.mirror
    .repository('github.com/example/hub')
    .commit(libraryFiles({ name: 'hub', version: '0.1.0' }));
  const repository = sandbox.project(
    { 'inuse/.current': '1.0.0\n', 'my,deep/.current': '1.0.0', 'unrelated/.current': '1.0.0' },
    'haxelib',
  );
  sandbox.project(libraryFiles({ name: 'local', version: '0.0.1' }), 'local');
  const dependencies = [
    { name: 'hmm', type: 'Haxelib', version: '1.0.0' },
    { name: 'hub', type: 'git', url: 'https://github.com/example/hub.git', ref: 'main', dir: null },
    { name: 'local', type: 'dev', path: '../local' },
    { name: 'old', type: 'hg', url: 'https://example.com/old' },
    { name: 'part', type: 'git', url: 'https://github.com/example/hub', dir: 'libs/part' },
    { name: 'ghost', type: 'haxelib', version: null },
  ];
  const project = sandbox.project({
    ...appFiles('', ['hmm', 'hub', 'local', 'inuse', 'newest']),
    '.haxerc': null,
    '.mask': '4.2.5\r\n',
    'hmm.json': JSON.stringify({ dependencies }),
    'haxelib.json': JSON.stringify({ name: 'mine', dependencies: { manifest: '1.0.0' } }),
    'tests/tests.hxml': '--library hxml:1.0.0\n-lib hmm:2.0.0',
    'Project.xml':
      '<project><!-- <haxelib name="no"/> --><section if="x"><haxelib name="lime" version="1.0.0"/></section></project>',
  });
  const before = readTree(project);
  const env = { HAXELIB_PATH: repository };
  await sandbox.haftOk(project, ['import', '--dry-run'], { env });
  expect(readTree(project)).toEqual(before);

  const plan = JSON.parse((await sandbox.haftOk(project, ['import', '--json'], { env })).stdout);
  expect(plan.skipped.map(({ name }) => name).sort()).toEqual(['ghost', 'hmm 2.0.0', 'old', 'part']);
  expect(read(project, '.haxerc')).toBe(haxerc('4.2.5'));
  const versions = Object.fromEntries(new PinFolder(project).all().map(({ name, pin }) => [name, pin?.version]));
  expect(versions).toEqual({
    ...Object.fromEntries(names.map((name) => [name, '1.0.0'])),
    newest: '2.0.0',
    hub: '0.1.0',
    local: '0.0.1',
  });
  expect(read(project, 'haxe_libraries', 'hub.hxml')).toContain(`gh://github.com/example/hub#${sha}`);
  sandbox.installHaxe('4.2.5');
  expect((await sandbox.haftOk(project, ['build', 'build.hxml'])).stdout).toContain('Compiled by Haxe 4.2.5');
});

test('a local haxelib repository is imported whole, and existing pins stay', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'My.Lib', version: '1.0.0' });
  const sha = sandbox.mirror
    .repository('github.com/example/hub')
    .commit(libraryFiles({ name: 'hub', version: '0.1.0' }));
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'haxe_libraries/kept.hxml': pinText('kept', '3.0.0'),
    '.haxelib/kept/.current': '1.0.0',
    '.haxelib/my,lib/.current': '1.0.0',
    '.haxelib/my,lib/.name': 'My.Lib',
    '.haxelib/hub/.current': 'git',
    '.haxelib/hub/git/.git/config': '[remote "origin"]\n\turl = https://github.com/example/hub.git\n',
    '.haxelib/hub/git/.git/HEAD': 'ref: refs/heads/main\n',
    '.haxelib/hub/git/.git/packed-refs': `${sha} refs/heads/main\n`,
  });
  await sandbox.haftOk(project, ['import']);
  expect(readTree(join(project, 'haxe_libraries'))).toEqual({
    'My.Lib.hxml': pinText('My.Lib', '1.0.0'),
    'hub.hxml': expect.stringContaining(sha),
    'kept.hxml': pinText('kept', '3.0.0'),
  });
});

test.skipIf(!hasCorpus)(
  'every real project imports: each library it names is pinned, or listed with a reason',
  { timeout: 300_000 },
  async ({ sandbox }) => {
    const context = sandbox.context();
    const projects = ['flow', 'hmm', 'lime', 'lix'].flatMap((kind) =>
      readdirSync(join(corpusFolder, kind)).map((name) => join(kind, name)),
    );
    expect(projects.length).toBeGreaterThan(30);
    let pinned = 0;
    for (const name of projects) {
      const folder = join(sandbox.root, name);
      cpSync(join(corpusFolder, name), folder, { recursive: true });
      await sandbox.run('chmod', ['-R', 'u+w', folder]);
      // The mirror gets a stand-in for each haxelib release. Repositories are not there, so they must be listed.
      const { libraries } = surveyProject(
        context.host,
        readingOf({ folder, layout: context.layout, env: {} }, process.platform),
      );
      const published = libraries.filter(
        (item) => !item.obstacle && !item.path && sourceOfNeed(item).kind === 'haxelib',
      );
      for (const { name: library, version = '1.0.0' } of published)
        await sandbox.mirror.publish({ name: library, version });
      const job = testJob();
      const plan = await change(context, { folder, request: { kind: 'import' } }, job);
      const pins = new PinFolder(folder);
      const listed = plan.skipped.map((item) => item.name);
      expect(
        published.filter((item) => !pins.get(item.name)),
        name,
      ).toEqual([]);
      expect(
        libraries.filter((item) => !pins.get(item.name) && !listed.includes(item.name)),
        name,
      ).toEqual([]);
      expect(
        listed.filter((item) => /\.(hxml|xml|lime|flow|json)$/.test(item)),
        name,
      ).toEqual([]);
      pinned += plan.changes.length;
    }
    expect(pinned).toBeGreaterThan(50);
  },
);
