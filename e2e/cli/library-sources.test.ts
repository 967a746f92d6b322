import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { under, zipOf } from '../mirror/archives';
import { read, readTree, writeFiles } from '../support/files';
import { emptyProject, pinsOf, version } from '../support/libraries';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import { test } from '../support/test';

test('the shallowest manifest marks the root, however the zip was packed', async ({ sandbox }) => {
  const files = (name: string) => libraryFiles({ name, version });
  const renamed = (name: string, rename: (path: string) => string) =>
    Object.fromEntries(Object.entries(files(name)).map(([path, text]) => [rename(path), text]));
  const zips = {
    lime: await zipOf({ 'templates/x/haxelib.json': '{"name":"template"}', ...files('lime') }),
    mac: await zipOf({ ...under('mac', files('mac')), '__MACOSX/mac/._haxelib.json': '', 'README.txt': '' }),
    back: await zipOf(renamed('back', (path) => `top\\${path.replaceAll('/', '\\')}`)),
    slash: await zipOf(renamed('slash', (path) => `/${path}`)),
    tail: Buffer.concat([await zipOf(files('tail')), Buffer.from('stray bytes')]),
  };
  for (const [name, zip] of Object.entries(zips)) await sandbox.mirror.publish({ name, version }, { zip });
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', ...Object.keys(zips)]);
  for (const name of Object.keys(zips)) {
    expect(pinsOf(project)[`${name}.hxml`]).toBe(pinText(name, version));
    expect(readdirSync(join(sandbox.cache, name, version, 'haxelib', 'src'))).toHaveLength(1);
  }
});

test('submodules are fetched through git, and their absence is said', async ({ sandbox }) => {
  const native = sandbox.mirror.repository('github.com/example/native').commit({ 'native.c': 'int x;' });
  for (const [name, target] of [
    ['binding', 'native'],
    ['orphan', 'gone'],
  ]) {
    const repository = sandbox.mirror.repository(`github.com/example/${name}`);
    repository.commit(
      libraryFiles({
        name,
        version,
        files: { '.gitmodules': `[submodule "lib"]\n\tpath = lib\n\turl = https://github.com/example/${target}.git\n` },
      }),
    );
    repository.git('update-index', '--add', '--cacheinfo', `160000,${native},lib`);
    repository.git('commit', '--message', 'Add the submodule');
  }
  const project = emptyProject(sandbox);
  for (const source of ['gh:example/binding', 'git:https://github.com/example/binding.git'])
    await sandbox.haftOk(project, ['add', source]);
  expect(
    Object.keys(readTree(join(sandbox.cache, 'binding'))).filter((path) => /lib\/(native\.c|\.git)$/.test(path)),
  ).toEqual([
    expect.stringMatching(/^1.0.0\/git\/.*native\.c$/),
    expect.stringMatching(/^1.0.0\/github\/.*native\.c$/),
  ]);
  expect((await sandbox.haftOk(project, ['add', 'gh:example/orphan'])).stderr).toContain(
    'submodules of https://github.com/example/orphan.git are left empty',
  );
});

test('refs match exactly, an annotated tag pins its commit, and GitLab subgroups and servers work', async ({
  sandbox,
}) => {
  const repository = sandbox.mirror.repository('github.com/example/hub');
  const first = repository.commit(libraryFiles({ name: 'hub', version }));
  repository.git('tag', '--annotate', '--message', 'One', 'v1');
  repository.git('branch', 'feature/main');
  const second = repository.commit({ 'new.txt': '' });
  const lab = sandbox.mirror.repository('lab.example.com/group/sub/lab').commit(libraryFiles({ name: 'lab', version }));
  const project = emptyProject(sandbox);
  for (const [ref, commit] of [
    ['v1', first],
    ['main', second],
    [first.slice(0, 8), first],
  ]) {
    await sandbox.haftOk(project, ['add', `gh:example/hub#${ref}`]);
    expect(pinsOf(project)['hub.hxml']).toContain(`#${commit}"`);
  }
  await sandbox.haftOk(project, ['add', 'gitlab://lab.example.com/group/sub/lab']);
  expect(pinsOf(project)['lab.hxml']).toContain(
    `"https://lab.example.com/api/v4/projects/group%2Fsub%2Flab/repository/archive.zip?sha=${lab}&"`,
  );
});

test('a rate limit is named with its end, and a pinned commit is restored without the API', async ({ sandbox }) => {
  const sha = sandbox.mirror.repository('github.com/example/hub').commit(libraryFiles({ name: 'hub', version }));
  const reset = Math.ceil(Date.now() / 60_000) * 60 + 1830;
  sandbox.mirror.intercept('api.github.com', () => ({
    status: 403,
    headers: { 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(reset) },
  }));
  const pin = pinText('hub', version, { url: `gh://github.com/example/hub#${sha}`, tail: `github/${sha}` });
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/hub.hxml': pin });
  const limited = await sandbox.haft(project, ['add', `gh:example/hub#${sha.slice(0, 7)}`]);
  expect(limited).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(
      `rate limit, which ends at ${new Date(reset * 1000).toISOString().slice(0, 16).replace('T', ' ')} UTC`,
    ),
  });
  sandbox.installHaxe('4.3.6');
  await sandbox.haftOk(project, ['download']);
  expect(sandbox.mirror.asked('api.github.com')).toHaveLength(1);
});

test('a token reaches only its own host, and no project file or log', async ({ sandbox }) => {
  const token = 'made-up-token-123';
  await sandbox.mirror.publish({ name: 'open', version });
  for (const [address, name] of [
    ['github.com/example/hub', 'hub'],
    ['gitlab.com/example/lab', 'lab'],
    ['git.example.com/plain', 'plain'],
  ]) {
    const repository = sandbox.mirror.repository(address);
    repository.commit(libraryFiles({ name, version, dependencies: { open: '' } }));
    repository.token = token;
  }
  const project = emptyProject(sandbox);
  const withheld = await sandbox.haft(project, ['add', 'gh:example/hub'], { env: { GITHUB_TOKEN: token } });
  expect(withheld.stderr).toContain('does not exist, or is private');
  expect(sandbox.mirror.requests.filter(({ headers }) => headers.authorization)).toEqual([]);

  writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify({ sendTokensToMirror: true, verboseLog: true }) });
  const runs = [
    await sandbox.haftOk(project, ['add', 'gh:example/hub'], { env: { GITHUB_TOKEN: token } }),
    await sandbox.haftOk(project, ['add', `gh://me:${token}@github.com/example/hub`]),
    await sandbox.haftOk(project, ['add', 'gh:example/hub', '--gh-credentials', `me:${token}`]),
    await sandbox.haftOk(project, ['add', 'gitlab:example/lab', '--gl-private-token', token]),
    await sandbox.haftOk(project, ['add', `git:https://me:${token}@git.example.com/plain.git`]),
  ];
  expect(JSON.stringify([runs, readTree(sandbox.home)])).not.toContain(token);
  expect(read(sandbox.haftHome, 'haft.log')).toContain('github.com');
  const trusted = new Set(
    sandbox.mirror.requests.filter(({ headers }) => headers.authorization).map(({ host }) => host),
  );
  expect([...trusted].sort()).toEqual(['api.github.com', 'git.example.com', 'github.com', 'gitlab.com']);

  writeFiles(project, {
    'haxe_libraries/lab.hxml': pinsOf(project)['lab.hxml'].replace('&"', `&private_token=${token}"`),
  });
  const shown = [await sandbox.haftOk(project, ['list']), await sandbox.haftOk(project, ['graph', '--json'])];
  expect(shown[0].stderr).toContain('The pin of lab holds a token');
  expect(JSON.stringify(shown)).not.toContain(token);
});

test('one registry serves the whole graph, by flag or by setting', async ({ sandbox }) => {
  for (const name of ['own', 'shipped']) await sandbox.mirror.publish({ name, version }, { host: 'libs.example.com' });
  const files = { '.haxerc': haxerc('4.3.6'), 'haxe_libraries/shipped.hxml': pinText('shipped', version) };
  sandbox.mirror
    .repository('github.com/example/hub')
    .commit(libraryFiles({ name: 'hub', version, dependencies: { own: '', shipped: '' }, files }));
  const [byFlag, bySetting] = [emptyProject(sandbox, 'flag'), emptyProject(sandbox, 'setting')];
  await sandbox.haftOk(byFlag, ['add', 'gh:example/hub', '--haxelib-url', 'https://libs.example.com/']);
  writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify({ registry: 'https://libs.example.com' }) });
  await sandbox.haftOk(bySetting, ['add', 'gh:example/hub']);
  expect(pinsOf(byFlag)['shipped.hxml']).toContain('?url=https%3A%2F%2Flibs.example.com%2F#1.0.0');
  expect(pinsOf(bySetting)['own.hxml']).toBe(pinText('own', version));
  expect(sandbox.mirror.asked('haxe.org')).toEqual([]);
});
