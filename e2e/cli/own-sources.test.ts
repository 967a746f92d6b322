import { join } from 'node:path';
import { expect } from 'vitest';
import { under } from '../mirror/archives';
import { commit, type Files, git, read, writeFiles } from '../support/files';
import { emptyProject, pinsOf, version } from '../support/libraries';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import { test } from '../support/test';

const hmm = (...dependencies: object[]) => ({ 'hmm.json': JSON.stringify({ dependencies }) });
const published = libraryFiles({ name: 'a', version });

test.for<[string, Files, boolean]>([
  ['an edited source', { 'src/A.hx': libraryFiles({ name: 'a', version: 'patched' })['src/A.hx'] }, true],
  ['a new source', { 'src/Fix.hx': 'class Fix {}' }, true],
  ['new parameters', { 'extraParams.hxml': '-D fixed' }, true],
  ['an edited manifest', { 'haxelib.json': JSON.stringify({ name: 'a', version, classPath: 'src' }) }, true],
  ['build output', { 'obj/a.o': '', 'samples/Made.hx': '' }, false],
])("haxelib's copy with %s is linked only if it is patched", async ([, edits, isLinked], { sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'a', version });
  await sandbox.mirror.publish({ name: 'parent', version, dependencies: { a: '' } });
  const shelf = sandbox.project({ 'a/.current': version, ...under('a/1,0,0', { ...published, ...edits }) }, 'shelf');
  writeFiles(sandbox.home, { '.haxelib': shelf });
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a']),
    'build.hxml': '-cp src\n-lib parent\n-main Main\n--interp',
  });
  await sandbox.haftOk(project, ['import']);
  await sandbox.haftOk(project, ['update']);
  expect(/-cp \$\{(HOME|USERPROFILE)\}\/shelf\/a\/1,0,0\/src/.test(read(project, 'haxe_libraries/a.hxml'))).toBe(
    isLinked,
  );
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain(
    `uses a ${'src/A.hx' in edits ? 'patched' : version}`,
  );
});

test.for([['import'], ['add', 'a'], ['add', 'parent'], ['add', 'exact', '--replace-all']])(
  "%s %s links the repository's own library, and not the registry's",
  async (words, { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    for (const name of ['a', 'helper']) await sandbox.mirror.publish({ name, version });
    await sandbox.mirror.publish({ name: 'parent', version, dependencies: { a: '' } });
    await sandbox.mirror.publish({ name: 'exact', version, dependencies: { a: version } });
    const top = sandbox.project({
      ...under('game', appFiles('4.3.6', ['a'])),
      ...under('common', libraryFiles({ name: 'a', version: '0.1.0', dependencies: { helper: '' } })),
      ...under('game/tests/decoy', libraryFiles({ name: 'helper', version: '0.0.1' })),
    });
    git(top, 'init');
    const project = join(top, 'game');
    expect((await sandbox.haftOk(project, words)).stderr).not.toContain('other machines');
    expect(pinsOf(project)).toMatchObject({
      'a.hxml': '-lib helper\n-cp ${SCOPE_DIR}/../common/src\n-D a=0.1.0',
      'helper.hxml': pinText('helper', version),
    });
    expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses a 0.1.0');
    expect((await sandbox.haftOk(project, ['list'])).stdout).not.toContain('do not commit');

    expect((await sandbox.haftOk(project, ['add', 'a'])).stdout).toContain('`haft add haxelib:a`');
    await sandbox.haftOk(project, ['add', 'haxelib:a']);
    expect(pinsOf(project)['a.hxml']).toBe(pinText('a', version));
  },
);

test('a fork that could not be imported keeps its place until it can be had', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'a', version });
  for (const release of [version, '2.0.0'])
    await sandbox.mirror.publish({ name: 'parent', version: release, dependencies: { a: '' } });
  const fork = { name: 'a', type: 'git', url: 'https://github.com/example/fork' };
  const project = sandbox.project({ ...appFiles('4.3.6'), ...hmm(fork, { name: 'parent', type: 'haxelib', version }) });
  await sandbox.haftOk(project, ['import']);
  expect((await sandbox.haftOk(project, ['update'])).stdout).toMatch(/\? a: .*example\/fork/);
  expect(await sandbox.haft(project, ['add', 'a'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('example/fork'),
  });
  expect(Object.keys(pinsOf(project))).toEqual(['parent.hxml']);

  const tip = sandbox.mirror.repository('github.com/example/fork').commit(published);
  await sandbox.haftOk(project, ['add', 'parent']);
  await sandbox.haftOk(project, ['add', 'a', '--to', 'build.hxml']);
  expect(pinsOf(project)['a.hxml']).toContain(tip);
  expect(read(project, 'build.hxml')).toContain('-lib a\n');
});

test("a sync does not give a library of the repository up for a dependency's release", async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'a', version });
  await sandbox.mirror.publish({ name: 'parent', version, dependencies: { a: '' } });
  await sandbox.mirror.publish({ name: 'parent', version: '2.0.0', dependencies: { a: version } });
  const asking = (release: string) => hmm({ name: 'parent', type: 'haxelib', version: release });
  const own = under('libs/a', libraryFiles({ name: 'a', version: '0.1.0' }));
  const project = sandbox.project({ ...appFiles('4.3.6'), ...own, ...asking(version) });
  await sandbox.haftOk(project, ['import']);
  const { stderr } = await sandbox.haftOk(writeFiles(project, asking('2.0.0')), ['import', '--sync']);
  expect(stderr).toContain('Version clash over a');
  expect(pinsOf(project)).toMatchObject({
    'a.hxml': '-cp ${SCOPE_DIR}/libs/a/src\n-D a=0.1.0',
    'parent.hxml': expect.stringContaining('parent=2.0.0'),
  });
});

test("an update follows a fix's branch, though the default one has a higher version", async ({ sandbox }) => {
  const repository = sandbox.mirror.repository('github.com/example/fork');
  repository.commit(published);
  repository.git('switch', '-qc', 'fix');
  repository.commit({ 'fix.txt': '1' });
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', 'gh:example/fork#fix']);
  const tip = commit(repository.folder, 'More', { 'fix.txt': '2' });
  repository.git('switch', '-q', 'main');
  repository.commit(libraryFiles({ name: 'a', version: '2.0.0' }));
  expect((await sandbox.haftOk(project, ['update'], { env: { PATH: '' } })).stdout).toContain('may be on any branch');
  await sandbox.haftOk(project, ['update']);
  expect(pinsOf(project)['a.hxml']).toContain(tip);
  repository.git('branch', '-qD', 'fix');
  expect((await sandbox.haftOk(project, ['update'])).stdout).toContain('is on no branch');
  expect(pinsOf(project)['a.hxml']).toContain(tip);
});
