import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { commit, git, read, readTree, writeFiles } from '../support/files';
import { pinsOf } from '../support/libraries';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const hmm = (versions: Record<string, string>, ...more: object[]) => ({
  'hmm.json': JSON.stringify({
    dependencies: [...Object.entries(versions).map(([name, version]) => ({ name, type: 'haxelib', version })), ...more],
  }),
});

async function publish({ mirror }: Sandbox, ...names: string[]) {
  for (const name of names) for (const version of ['1.0.0', '2.0.0', '3.0.0']) await mirror.publish({ name, version });
}

const versionsOf = (project: string) =>
  Object.values(pinsOf(project))
    .map((text) => /-D (\S+)/.exec(text)?.[1])
    .join(' ');

test('a private import leaves git status clean, in a subfolder of a worktree too, and undo takes it all back', async ({
  sandbox,
}) => {
  await publish(sandbox, 'a', 'lime');
  sandbox.installHaxe('4.3.6');
  const main = sandbox.project({}, 'main');
  git(main, 'init');
  const files = { ...hmm({ a: '1.0.0' }), '.mask': '4.3.6', 'Project.xml': '<project><app main="Main"/></project>' };
  writeFiles(join(main, 'games', '[new] game'), files);
  commit(main, 'Start');
  writeFiles(main, { '.git/info/exclude': 'mine' });
  git(main, 'worktree', 'add', '../second');
  const project = join(sandbox.home, 'second', 'games', '[new] game');

  expect((await sandbox.haftOk(project, ['import', '--private', '--dry-run'])).stdout).toContain('info/exclude keeps');
  expect(read(main, '.git/info/exclude')).toBe('mine');
  await sandbox.haftOk(project, ['import', '--private']);
  expect(versionsOf(project)).toBe('a=1.0.0 lime=3.0.0');
  writeFiles(project, { 'Project.xml.hxml': '# generated', 'haft.lock': '', 'haxe_libraries/later.hxml': '' });
  expect(git(project, 'status', '--porcelain')).toBe('');
  expect((await sandbox.haftOk(project, ['import', '--private'])).stderr).toContain('Nothing to change');

  writeFiles(project, { 'Project.xml.hxml': null, 'haft.lock': null, 'haxe_libraries/later.hxml': null });
  await sandbox.haftOk(project, ['undo']);
  expect(read(main, '.git/info/exclude')).toBe('mine');
  expect(Object.keys(readTree(project)).sort()).toEqual(Object.keys(files).sort());
});

test('a private import spares tracked files, and says what git will still show', async ({ sandbox }) => {
  await publish(sandbox, 'a', 'b');
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6'), ...hmm({ a: '1.0.0', b: '1.0.0' }) });
  expect((await sandbox.haftOk(project, ['import', '--private', '--dry-run'])).stderr).toContain(
    'in no git repository',
  );
  git(project, 'init');
  commit(project, 'Start', { 'haxe_libraries/a.hxml': pinText('a', '1.0.0'), '.gitignore': '!haft.lock' });
  rmSync(join(project, 'haxe_libraries/a.hxml'));
  const refused = await sandbox.haft(project, ['import', '--private']);
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('git tracks haxe_libraries/a.hxml') });
  expect(pinsOf(project)).toEqual({});

  git(project, 'checkout', '.');
  expect((await sandbox.haftOk(project, ['import', '--private'])).stderr).toContain('git will show haft.lock');
  writeFiles(project, { 'haxe_libraries/shared.hxml': '' });
  expect(git(project, 'status', '--porcelain')).toBe('?? haxe_libraries/shared.hxml');
});

test("after a pull the build and the doctor say so, and a sync follows all but the user's own pins", async ({
  sandbox,
}) => {
  sandbox.installHaxe('4.2.5', '4.3.6');
  await publish(sandbox, 'core', 'mine', 'added', 'helper', 'same', 'unwanted');
  for (const version of ['1.0.0', '2.0.0'])
    await sandbox.mirror.publish({ name: 'moved', version, dependencies: { core: version } });
  await sandbox.mirror.publish({ name: 'dropped', version: '1.0.0', dependencies: { helper: '' } });
  const fork = sandbox.mirror.repository('github.com/example/fork');
  const [first, second] = ['0.1.0', '0.2.0'].map((version) => fork.commit(libraryFiles({ name: 'fork', version })));
  const forkAt = (ref?: string) => ({ name: 'fork', type: 'git', url: 'https://github.com/example/fork', ref });
  const steady = { same: '1.0.0', unwanted: '1.0.0' };
  const project = sandbox.project({
    ...appFiles('', ['moved', 'fork']),
    '.haxerc': null,
    '.mask': '4.2.5',
    ...hmm({ ...steady, moved: '1.0.0', mine: '1.0.0', dropped: '1.0.0' }, forkAt(first)),
    // What hmm had installed stays behind when the list moves on.
    '.haxelib/dropped/.current': '1.0.0',
  });
  await sandbox.haftOk(project, ['import']);
  await sandbox.haftOk(project, ['update', 'mine#3.0.0']);
  await sandbox.haftOk(project, ['remove', 'unwanted']);
  const said = async (command: string) => {
    const { stdout, stderr } = await sandbox.haft(project, [command]);
    return stdout + stderr;
  };
  writeFiles(project, { 'hmm.json': read(project, 'hmm.json').replaceAll(',', ',\r\n') });
  expect(await said('build')).not.toContain('since the import');

  const before = pinsOf(project);
  writeFiles(project, {
    '.mask': '4.3.6',
    ...hmm({ ...steady, moved: '2.0.0', mine: '2.0.0', added: '1.0.0' }, forkAt(second)),
  });
  const notice =
    /\.mask and hmm\.json have changed since the import: Haxe is now 4\.3\.6, moved is now 2\.0\.0.*import --sync/s;
  expect(await said('build')).toMatch(notice);
  expect(await said('doctor')).toMatch(notice);
  await sandbox.haftOk(project, ['import', '--sync', '--dry-run']);
  expect(pinsOf(project)).toEqual(before);

  const { stderr } = await sandbox.haftOk(project, ['import', '--sync']);
  expect(stderr.match(/clash over \w+/g)).toEqual(['clash over mine']);
  expect(versionsOf(project)).toBe('added=1.0.0 core=2.0.0 fork=0.2.0 mine=3.0.0 moved=2.0.0 same=1.0.0');
  const built = await said('build');
  expect(built).toContain('Compiled by Haxe 4.3.6\nuses moved 2.0.0\nuses fork 0.2.0');
  expect(built).not.toContain('since the import');

  await sandbox.haftOk(project, ['undo']);
  expect(pinsOf(project)).toEqual(before);
  expect(await said('build')).toMatch(notice);
  await sandbox.haftOk(project, ['import', '--sync']);
  await sandbox.haftOk(project, ['import', '--sync', '--replace', 'mine']);
  expect(versionsOf(project)).toContain('mine=2.0.0');

  writeFiles(project, { 'hmm.json': '{\n<<<<<<< HEAD\n}' });
  expect(await said('build')).toMatch(/cannot follow hmm\.json.*merge conflict.*Build succeeded/s);
  // Moving across for good drops nothing.
  rmSync(join(project, 'hmm.json'));
  expect(await said('build')).not.toContain('since the import');
  expect((await sandbox.haftOk(project, ['import', '--sync'])).stderr).toContain('Nothing to change');
});

test('a change that cannot be fetched keeps the pin and the notice, and pins with no record can be taken up', async ({
  sandbox,
}) => {
  sandbox.installHaxe('4.3.6');
  await publish(sandbox, 'a');
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a']),
    ...hmm({ a: '1.0.0' }),
    'haxe_libraries/a.hxml': pinText('a', '1.0.0'),
  });
  expect((await sandbox.haftOk(project, ['import', '--sync'])).stdout).toContain('The pins stay as they are');
  writeFiles(project, hmm({ a: '9.0.0' }));
  expect((await sandbox.haftOk(project, ['import'])).stderr).toContain('a is now 9.0.0');
  expect((await sandbox.haftOk(project, ['import', '--sync'])).stdout).toMatch(/^\? a: /);
  expect((await sandbox.haftOk(project, ['build'])).stderr).toContain('a is now 9.0.0');
  writeFiles(project, hmm({ a: '2.0.0' }));
  await sandbox.haftOk(project, ['import', '--sync']);
  expect(versionsOf(project)).toBe('a=2.0.0');
});
