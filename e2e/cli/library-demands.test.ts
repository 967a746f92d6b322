import { expect } from 'vitest';
import { emptyProject, pinsOf, publishRivals, version } from '../support/libraries';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const fork = 'git:https://github.com/example/fork';

/** A repository of the library `c` whose branch `ahead` has one more commit than `main`. */
function publishFork({ mirror }: Sandbox, aheadVersion: string) {
  const repository = mirror.repository('github.com/example/fork');
  const main = repository.commit(libraryFiles({ name: 'c', version }));
  repository.git('checkout', '-qb', 'ahead');
  const ahead = repository.commit({ ...libraryFiles({ name: 'c', version: aheadVersion }), 'fix.txt': '' });
  repository.git('tag', 'v9.0.0');
  repository.git('checkout', '-q', 'main');
  return { repository, main, ahead };
}

const needing = ({ mirror }: Sandbox, name: string, dependencies: Record<string, string>) =>
  mirror.publish({ name, version, dependencies });

async function add(sandbox: Sandbox, project: string, ...words: string[]) {
  return JSON.parse((await sandbox.haftOk(project, ['add', ...words, '--json'])).stdout);
}

test('the most exact demand wins, in any order and at any depth, without a clash', async ({ sandbox }) => {
  const { ahead } = publishFork(sandbox, '3.0.0');
  const demands = { any: '', repository: fork, branch: `${fork}#main`, tag: `${fork}#v9.0.0` };
  for (const [name, c] of Object.entries({ ...demands, exact: `${fork}#${ahead}` }))
    await needing(sandbox, name, { c });
  await needing(sandbox, 'deep', { exact: '' });
  const orders = Object.keys(demands).flatMap((loose) => [`${loose} exact`, `exact ${loose}`, `${loose} deep`]);
  for (const order of [...orders, 'gh:example/fork deep', 'tag repository']) {
    const project = emptyProject(sandbox, order.replace(/\W/g, '-'));
    expect((await add(sandbox, project, ...order.split(' '))).clashes, order).toEqual([]);
    expect(pinsOf(project)['c.hxml'], order).toContain(ahead);
  }
});

test('what only an overruled version needed is not pinned', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'c', version });
  await sandbox.mirror.publish({ name: 'c', version: '2.0.0', dependencies: { extra: '' } });
  await needing(sandbox, 'extra', {});
  await needing(sandbox, 'exact', { c: version });
  await needing(sandbox, 'deep', { exact: '' });
  const project = emptyProject(sandbox);
  expect((await add(sandbox, project, 'c', 'deep')).clashes).toEqual([]);
  expect(Object.keys(pinsOf(project))).toEqual(['c.hxml', 'deep.hxml', 'exact.hxml']);
  expect(pinsOf(project)['c.hxml']).toBe(pinText('c', version));
});

test('two branches that have parted are a clash, which can be settled', async ({ sandbox }) => {
  const { ahead } = publishFork(sandbox, version);
  await needing(sandbox, 'a', { c: `${fork}#main` });
  await needing(sandbox, 'b', { c: `${fork}#ahead` });
  const project = emptyProject(sandbox);
  const option = 'github.com/example/fork#ahead';
  expect((await add(sandbox, project, 'a', 'b', '--dry-run')).clashes).toMatchObject([{ options: [option] }]);
  await add(sandbox, project, 'a', 'b', '--replace', `c#${option}`);
  expect(pinsOf(project)['c.hxml']).toContain(ahead);
});

test('a demand that haxelib cannot read means any version, and a checkout is met by any pin', async ({ sandbox }) => {
  await publishRivals(sandbox);
  for (const [index, c] of ['^1.0.0', '1.0', 'latest', null, 1, 'file:../c', 'git'].entries()) {
    await sandbox.mirror.publish({ name: `loose${index}`, version, manifest: { dependencies: { c } } });
    const project = emptyProject(sandbox, `loose${index}`);
    expect((await add(sandbox, project, `loose${index}`)).warnings).toHaveLength(c === 'git' ? 1 : 0);
    expect(pinsOf(project)['c.hxml']).toBe(pinText('c', '2.0.0'));
  }
  await needing(sandbox, 'old', { c: 'hg:https://example.com/c#tip' });
  const project = emptyProject(sandbox);
  expect(await sandbox.haft(project, ['add', 'old'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('old needs c: c is asked for as the Mercurial repository'),
  });
  expect(await add(sandbox, project, 'c#1.0.0', 'old')).toMatchObject({ clashes: [], warnings: [] });
});

test.for(['3.0.0', version])(
  'an update of everything leaves %s from a branch that is ahead',
  async (at, { sandbox }) => {
    const { repository, main, ahead } = publishFork(sandbox, at);
    const project = emptyProject(sandbox);
    await sandbox.haftOk(project, ['add', 'gh:example/fork#ahead']);
    expect((await sandbox.haftOk(project, ['outdated', '--json'])).stdout).toBe('[]\n');
    expect((await sandbox.haftOk(project, ['update'])).stdout).toContain('ahead of the default branch');
    expect(pinsOf(project)['c.hxml']).toContain(ahead);
    expect((await sandbox.haftOk(project, ['update', 'c'])).stdout).toContain('`haft update c#BRANCH`');
    const named = await sandbox.haftOk(project, ['update', 'c#main', '--dry-run', '--json']);
    expect(JSON.parse(named.stdout)).toMatchObject({ changes: [{ to: { origin: { commit: main } } }] });

    repository.git('merge', '-q', 'ahead');
    const merged = repository.commit({ 'later.txt': '' });
    await sandbox.haftOk(project, ['update']);
    expect(pinsOf(project)['c.hxml']).toContain(merged);
  },
);

test('without git, a branch that is ahead is still recognised', async ({ sandbox }) => {
  const { ahead } = publishFork(sandbox, version);
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', 'gh:example/fork#ahead']);
  await sandbox.haftOk(project, ['update'], { env: { PATH: '' } });
  expect(pinsOf(project)['c.hxml']).toContain(ahead);
});

test("a build file's version decides for a dependency, and a plan that breaks it says so", async ({ sandbox }) => {
  await publishRivals(sandbox);
  await needing(sandbox, 'any', { c: '' });
  const project = sandbox.project({ ...appFiles('4.3.6'), 'build.hxml': '-lib any\n-lib c:1.0.0\n' });
  expect((await add(sandbox, project, 'any')).warnings).toEqual([]);
  expect(pinsOf(project)['c.hxml']).toBe(pinText('c', version));
  expect((await sandbox.haftOk(project, ['update'])).stdout).toBe(
    '? c: Not updated: build.hxml asks for 1.0.0. Change the version there, or take it out.\n',
  );
  for (const words of [
    ['update', 'c'],
    ['add', 'c'],
    ['add', 'b', '--replace-all'],
  ]) {
    const { stderr } = await sandbox.haftOk(project, [...words, '--dry-run']);
    expect(stderr).toContain('c is then pinned to 2.0.0, but build.hxml asks for 1.0.0.');
  }
});
