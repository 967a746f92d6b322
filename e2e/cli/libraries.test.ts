import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { under, zipOf } from '../mirror/archives';
import { read, readTree, writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { isWindows, test } from '../support/test';

const version = '1.0.0';
const pinsOf = (project: string) =>
  existsSync(join(project, 'haxe_libraries')) ? readTree(join(project, 'haxe_libraries')) : {};
const emptyProject = (sandbox: Sandbox, name?: string) => sandbox.project(appFiles('4.3.6'), name);

async function publishRivals({ mirror }: Sandbox) {
  await mirror.publish({ name: 'a', version, dependencies: { c: '1.0.0' } });
  await mirror.publish({ name: 'b', version, dependencies: { c: '2.0.0' } });
  for (const release of ['1.0.0', '2.0.0']) await mirror.publish({ name: 'c', version: release });
}

test('a project built up by add compiles, and list and why explain it', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await publishRivals(sandbox);
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a', 'c']),
    'build.hxml': '# Mine\r\n-cp src\r\n-main Main\r\n--interp\r\n',
  });
  expect((await sandbox.haftOk(project, ['add', 'a', '--dry-run'])).stdout).toBe(
    '+ a     1.0.0  (added)\n+ c     1.0.0  (added, for a)\n',
  );
  expect(pinsOf(project)).toEqual({});

  await sandbox.haftOk(project, ['add', 'a', '--to', 'build.hxml']);
  expect(read(project, 'build.hxml')).toBe('# Mine\r\n-lib a\r\n-cp src\r\n-main Main\r\n--interp\r\n');
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses a 1.0.0\nuses c 1.0.0');
  expect(JSON.parse((await sandbox.haftOk(project, ['list', '--json'])).stdout)).toMatchObject([
    {
      name: 'a',
      version,
      source: 'lib.haxe.org',
      state: 'ready',
      license: 'MIT',
      direct: true,
      neededBy: ['build.hxml'],
      doNotCommit: null,
    },
    { name: 'c', direct: false, neededBy: ['a'] },
  ]);
  expect((await sandbox.haftOk(project, ['why', 'C'])).stdout).toContain('build.hxml → a → c');

  await sandbox.haftOk(project, ['undo']);
  expect(pinsOf(project)).toEqual({});
  expect(read(project, 'build.hxml')).not.toContain('-lib');
});

test('scenario 7: a cold and a warm cache give the same pins', async ({ sandbox }) => {
  await publishRivals(sandbox);
  const files = { '.haxerc': haxerc('4.3.6'), 'haxe_libraries/c.hxml': pinText('c', version) };
  sandbox.mirror
    .repository('github.com/example/hub')
    .commit(libraryFiles({ name: 'hub', version, dependencies: { c: '' }, files }));
  const [cold, warm] = [emptyProject(sandbox, 'cold'), emptyProject(sandbox, 'warm')];
  for (const project of [cold, warm]) await sandbox.haftOk(project, ['add', 'gh:example/hub']);
  expect(pinsOf(warm)).toEqual(pinsOf(cold));
  expect(pinsOf(cold)['c.hxml']).toBe(pinText('c', version));
  expect(sandbox.mirror.asked('codeload')).toHaveLength(1);
});

test('scenario 8: the shallowest manifest marks the root, however the zip was packed', async ({ sandbox }) => {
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

test.for([
  ['a', 'b', '1.0.0', '2.0.0'],
  ['b', 'a', '2.0.0', '1.0.0'],
])('scenario 9: adding %s then %s names the clash', async ([first, second, kept, other], { sandbox }) => {
  await publishRivals(sandbox);
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', first]);
  const { stderr } = await sandbox.haftOk(project, ['add', second]);
  expect(stderr).toContain(`${first} wants ${kept} and ${second} wants ${other}. The pin is ${kept}.`);
  expect(pinsOf(project)).toMatchObject({ 'c.hxml': pinText('c', kept), [`${second}.hxml`]: expect.any(String) });
  await sandbox.haftOk(project, ['add', second, '--replace', 'c']);
  expect(pinsOf(project)['c.hxml']).toBe(pinText('c', other));
});

test("scenario 10: a library's own pin does not replace the project's", async ({ sandbox }) => {
  await publishRivals(sandbox);
  const files = { '.haxerc': haxerc('4.3.6'), 'haxe_libraries/c.hxml': pinText('c', version) };
  sandbox.mirror
    .repository('github.com/example/hub')
    .commit(libraryFiles({ name: 'hub', version, dependencies: { c: '' }, files }));
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/c.hxml': pinText('c', '2.0.0') });
  const plan = JSON.parse((await sandbox.haftOk(project, ['add', 'gh:example/hub', '--json'])).stdout);
  expect(plan.clashes).toMatchObject([{ name: 'c', result: '2.0.0', wants: [{ by: 'hub', version }] }]);
  expect(pinsOf(project)['c.hxml']).toBe(pinText('c', '2.0.0'));
});

test('scenario 11: libraries that need each other are each visited once', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'a', version, dependencies: { b: '' } });
  await sandbox.mirror.publish({ name: 'b', version, dependencies: { a: '' } });
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', 'a']);
  const { stdout } = await sandbox.haftOk(project, ['haxe', '--run', 'resolve-args', '-lib', 'a']);
  expect(stdout.split('\n').filter((line) => line.includes('='))).toEqual(['b=1.0.0', 'a=1.0.0']);
});

test('scenario 13: a name in another letter case gives one pin, which the build finds', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'MyLib', version });
  const project = sandbox.project({
    ...appFiles('4.3.6', ['MyLib']),
    'build.hxml': '-cp src\n-lib mylib\n-main Main\n--interp',
  });
  for (const typed of ['mylib', 'MYLIB']) await sandbox.haftOk(project, ['add', typed]);
  expect(pinsOf(project)).toEqual({ 'MyLib.hxml': pinText('MyLib', version) });
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses MyLib');
});

test('scenario 14: submodules are fetched through git, and their absence is said', async ({ sandbox }) => {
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

test('scenario 34: a rate limit is named with its end, and a pinned commit is restored without the API', async ({
  sandbox,
}) => {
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

test('scenario 35: a token reaches only its own host, and no project file or log', async ({ sandbox }) => {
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

test('scenario 36: one registry serves the whole graph, by flag or by setting', async ({ sandbox }) => {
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

test("scenario 39: ndll: in a dependency's pin is a path, not a library", async ({ sandbox }) => {
  await publishRivals(sandbox);
  const files = { '.haxerc': haxerc('4.3.6'), 'haxe_libraries/c.hxml': `${pinText('c', version)}\n-lib ndll:native/` };
  await sandbox.mirror.publish({ name: 'game', version, dependencies: { c: '' }, files });
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', 'game']);
  expect(Object.keys(pinsOf(project))).toEqual(['c.hxml', 'game.hxml']);
  expect((await sandbox.haftOk(project, ['graph'])).stdout).not.toContain('ndll');
});

test('what does not exist gets the nearest matches, and changes nothing', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'tink_core', version: '2.1.1' });
  await sandbox.mirror.publish({ name: 'needy', version, dependencies: { tink_core: '', ghost: '' } });
  sandbox.mirror.repository('github.com/example/hub').commit({ 'a.txt': '' });
  sandbox.mirror.repository('gitlab.com/example/lab').commit({ 'a.txt': '' });
  const project = emptyProject(sandbox);
  const cases = {
    tink_cor: 'Did you mean tink_core?',
    'tink_core#2.1.0': 'The nearest are 2.1.1',
    'gh:example/hub#mian': 'Did you mean main?',
    'gitlab:example/lab#mian': 'Did you mean main?',
    'git:https://github.com/example/hub#mian': 'Did you mean main?',
    'tink_core:2.1.0': 'The nearest are 2.1.1',
    'example/hub': 'Did you mean gh:example/hub?',
    '../mine': 'haft link ../mine',
    needy: 'needy needs ghost: https://lib.haxe.org/ has no library named ghost',
    'ftp://example.com/a.zip': 'ftp: is not a known scheme',
  };
  for (const [source, text] of Object.entries(cases))
    expect(await sandbox.haft(project, ['add', source])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(text),
    });
  expect(pinsOf(project)).toEqual({});
});

test('outdated and update: the newest release with its notes, a chosen version, the newest commit', async ({
  sandbox,
}) => {
  for (const release of ['1.0.0', '1.1.0', '1.2.0', '2.0.0-rc.1'])
    await sandbox.mirror.publish({ name: 'a', version: release });
  const repository = sandbox.mirror.repository('github.com/example/hub');
  const first = repository.commit(libraryFiles({ name: 'hub', version }));
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'haxe_libraries/a.hxml': pinText('a', version).replaceAll('\n', '\r\n'),
  });
  await sandbox.haftOk(project, ['add', 'gh:example/hub']);
  const second = repository.commit({ 'new.txt': '' });
  const { stdout } = await sandbox.haftOk(project, ['outdated']);
  expect(stdout).toContain('a 1.0.0 → 1.2.0\n    1.2.0: Notes for 1.2.0\n    1.1.0: Notes for 1.1.0\n');
  expect(stdout).toContain(`https://github.com/example/hub/compare/${first}...${second}`);

  await sandbox.haftOk(project, ['update', 'a#1.1.0']);
  expect(pinsOf(project)['a.hxml']).toBe(pinText('a', '1.1.0').replaceAll('\n', '\r\n'));
  await sandbox.haftOk(project, ['update']);
  expect(pinsOf(project)).toMatchObject({
    'a.hxml': expect.stringContaining('a=1.2.0'),
    'hub.hxml': expect.stringContaining(second),
  });
  expect((await sandbox.haftOk(project, ['outdated', '--json'])).stdout).toBe('[]\n');
});

test('remove offers the orphans, spares what is shared, and warns about build files', async ({ sandbox }) => {
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a', 'b']),
    'haxe_libraries/a.hxml': pinText('a', version, { dependencies: ['only', 'shared'] }),
    'haxe_libraries/b.hxml': pinText('b', version, { dependencies: ['shared'] }),
    'haxe_libraries/only.hxml': pinText('only', version, { dependencies: ['a'] }),
    'haxe_libraries/shared.hxml': pinText('shared', version),
  });
  const { stderr } = await sandbox.haftOk(project, ['remove', 'a', '--dry-run']);
  expect(stderr).toContain('build.hxml still names a');
  expect(stderr).toContain('Nothing else needs only.');
  expect((await sandbox.haftOk(project, ['remove', 'a', '--prune', '--lines'])).stderr).toBe('');
  expect(read(project, 'build.hxml')).toBe('-cp src\n-lib b\n-main Main\n--interp\n');
  expect(Object.keys(pinsOf(project))).toEqual(['b.hxml', 'shared.hxml']);
});

test('a link is marked, builds from its folder, and unlinks to the exact pin', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await publishRivals(sandbox);
  const edited = `${pinText('c', version)}\r\n-D mine\r\n`;
  const project = sandbox.project({ ...appFiles('4.3.6', ['c']), 'haxe_libraries/c.hxml': edited });
  await sandbox.haftOk(project, ['download']);
  expect((await sandbox.haftOk(project, ['list'])).stdout).toContain('hand-edited (do not commit)');
  sandbox.project(libraryFiles({ name: 'c', version: '9.0.0' }), 'my c');
  for (const cwd of ['.', 'src'])
    await sandbox.haftOk(join(project, cwd), ['link', cwd === '.' ? '../my c' : '../../my c']);
  expect((await sandbox.haftOk(project, ['list'])).stdout).toContain('linked (do not commit)');
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses c 9.0.0');
  await sandbox.haftOk(project, ['unlink', 'c']);
  expect(pinsOf(project)).toEqual({ 'c.hxml': edited });
});

test.skipIf(isWindows)(
  'scripts are shown, run once, can be skipped, and a failing one changes nothing',
  async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    await sandbox.mirror.publish({
      name: 'hooked',
      version,
      manifest: { postDownload: 'echo ran >> ${DOWNLOAD_LOCATION}/ran.txt' },
    });
    await sandbox.mirror.publish({
      name: 'failing',
      version,
      dependencies: { hooked: '' },
      manifest: { postInstall: 'exit 7' },
    });
    const project = emptyProject(sandbox);
    const mark = join(sandbox.cache, 'hooked', version, 'haxelib', 'ran.txt');
    expect((await sandbox.haftOk(project, ['add', 'hooked', '--dry-run'])).stdout).toContain('hooked would run: cd ');
    expect(existsSync(mark)).toBe(false);
    expect(await sandbox.haft(project, ['add', 'failing', '--flat'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('exit code 7'),
    });
    expect(pinsOf(project)).toEqual({});

    for (const _ of [1, 2]) await sandbox.haftOk(project, ['add', 'hooked']);
    expect(read(mark)).toBe('ran\n');
    expect(pinsOf(project)['hooked.hxml']).not.toContain(sandbox.home);
    rmSync(sandbox.cache, { recursive: true });
    expect((await sandbox.haftOk(project, ['download', '--ignore-scripts'])).stderr).toContain(
      'Skipped the script of hooked',
    );
    expect(existsSync(mark)).toBe(false);
    rmSync(sandbox.cache, { recursive: true });
    await sandbox.haftOk(project, ['download']);
    expect(read(mark)).toBe('ran\n');
  },
);
