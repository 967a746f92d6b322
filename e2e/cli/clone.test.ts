import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { git, read, writeFiles } from '../support/files';
import { appFiles } from '../support/samples';
import { isWindows, test } from '../support/test';

test('OWNER/REPO becomes a known project that builds, with its submodules and its real address', async ({
  sandbox,
}) => {
  sandbox.installHaxe('4.3.6');
  const part = sandbox.mirror.repository('github.com/example/part').commit({ 'part.txt': 'here' });
  const repository = sandbox.mirror.repository('github.com/example/game');
  repository.commit({ ...appFiles('4.3.6'), '.gitmodules': '[submodule "part"]\npath = part\nurl = ../part\n' });
  repository.git('update-index', '--add', '--cacheinfo', `160000,${part},part`);
  repository.git('commit', '-qm', 'Add a submodule');
  const { stderr } = await sandbox.haftOk(sandbox.home, ['clone', 'example/game']);
  expect(stderr).toContain('Next: `cd game`, then `haft build`.');
  const game = join(sandbox.home, 'game');
  expect(read(game, 'part', 'part.txt')).toBe('here');
  expect(git(game, 'config', 'remote.origin.url')).toBe('https://github.com/example/game');
  expect(git(game, 'status', '--porcelain')).toBe('');
  await sandbox.haftOk(game, ['build']);
  expect(JSON.parse((await sandbox.haftOk(sandbox.home, ['projects', '--json'])).stdout)).toMatchObject([
    { path: game, haxe: '4.3.6', branch: 'main', lacks: null },
  ]);
});

test('a private repository takes a token, which is not left in the clone', async ({ sandbox }) => {
  const repository = sandbox.mirror.repository('github.com/example/secret');
  repository.commit({ 'a.txt': '' });
  repository.token = 'opensesame';
  await sandbox.context().settings.update(() => ({ sendTokensToMirror: true }));
  expect(await sandbox.haft(sandbox.home, ['clone', 'example/secret'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('does not exist, or is private'),
  });
  await sandbox.haftOk(sandbox.home, ['clone', 'example/secret', 'one'], { env: { GITHUB_TOKEN: 'opensesame' } });
  await sandbox.haftOk(sandbox.home, ['clone', 'https://me:opensesame@github.com/example/secret', 'two']);
  for (const name of ['one', 'two']) expect(read(sandbox.home, name, '.git', 'config')).not.toContain('opensesame');
});

test('a failure leaves nothing, and only an empty folder is written into', async ({ sandbox }) => {
  const repository = sandbox.mirror.repository('github.com/example/game');
  const first = repository.commit({ 'a.txt': '' });
  repository.git('checkout', '-qb', 'broken');
  repository.commit({ '.gitmodules': '[submodule "gone"]\npath = gone\nurl = ../gone\n' });
  repository.git('update-index', '--add', '--cacheinfo', `160000,${first},gone`);
  repository.git('commit', '-qm', 'Add a submodule');
  repository.git('checkout', '-q', 'main');
  const place = writeFiles(join(sandbox.root, 'place'), { 'full/mine.txt': 'mine' });
  for (const words of [['example/nothing', 'deep/er/x'], ['example/game#broken'], ['example/game', 'full']])
    expect((await sandbox.haft(place, ['clone', ...words])).code).toBe(1);
  expect(readdirSync(place, { recursive: true })).toEqual(['full', join('full', 'mine.txt')]);

  const empty = writeFiles(join(place, 'empty'), {});
  await sandbox.haftOk(empty, ['clone', 'example/game', '.']);
  expect(readdirSync(empty).sort()).toEqual(['.git', 'a.txt']);
});

test.skipIf(isWindows)('Ctrl+C leaves nothing', async ({ sandbox }) => {
  sandbox.mirror.repository('github.com/example/game').commit({ 'a.txt': '' });
  sandbox.mirror.intercept('git-upload-pack', (reply) => ({ ...reply, breakAt: { bytes: 0, by: 'stalling' } }));
  const place = writeFiles(join(sandbox.root, 'place'), {});
  const { child, finished } = sandbox.startHaft(place, ['clone', 'example/game']);
  await expect.poll(() => sandbox.mirror.asked('git-upload-pack').length, { timeout: 20_000 }).toBeGreaterThan(0);
  child.kill('SIGINT');
  expect((await finished).code).not.toBe(0);
  expect(readdirSync(place)).toEqual([]);
});

test.skipIf(isWindows)(
  "a repository's hooks do not run, even if git is set to look for them there",
  async ({ sandbox }) => {
    const repository = sandbox.mirror.repository('github.com/example/game');
    repository.commit({ 'hooks/post-checkout': '#!/bin/sh\ntouch "$HOME/ran"\n' });
    repository.git('update-index', '--chmod=+x', 'hooks/post-checkout');
    repository.git('commit', '-qm', 'Make it a program');
    writeFiles(sandbox.home, { '.gitconfig': '[core]\nhooksPath = hooks\n' });
    await sandbox.haftOk(sandbox.home, ['clone', 'example/game']);
    expect(existsSync(join(sandbox.home, 'ran'))).toBe(false);
  },
);

test("a folder's page is cloned at its branch or commit, and leads to that folder", async ({ sandbox }) => {
  const repository = sandbox.mirror.repository('github.com/example/lib');
  const first = repository.commit({ 'build.hxml': '', 'demo/build.hxml': '', 'demo/src/A.hx': 'first' });
  repository.git('switch', '-qc', 'feature/x');
  repository.commit({ 'demo/src/A.hx': 'second' });
  const pages = { a: 'tree/main/demo', b: 'blob/feature/x/demo/src/A.hx', c: `tree/${first}/demo` };
  for (const [name, page] of Object.entries(pages)) {
    const { stderr } = await sandbox.haftOk(sandbox.home, [
      'clone',
      `https://github.com/example/lib/${page}`,
      `~/code/${name}`,
    ]);
    expect(stderr).toContain(`cd ${join('code', name, 'demo')}`);
    expect(read(sandbox.home, 'code', name, 'demo/src/A.hx')).toBe(name === 'b' ? 'second' : 'first');
  }
});
