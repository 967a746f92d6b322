import { existsSync, readFileSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import { extract } from 'tar';
import { expect } from 'vitest';
import { tarballOf, tarOf } from '../mirror/archives';
import { nightlies } from '../mirror/haxe-hosts';
import { commit, git, read, readTree, writeFiles } from '../support/files';
import { projectOfTwo, serveTinyTools } from '../support/locks';
import { haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedRoot } from '../support/shims';
import { isWindows, test } from '../support/test';

const restore = ['download', '--from', '../all.tgz'];

function emptyHome({ haxeRoot, haftHome, mirror }: Sandbox): void {
  for (const folder of [haxeRoot, haftHome]) rmSync(folder, { recursive: true, force: true });
  mirror.requests.length = 0;
}

async function bundled(sandbox: Sandbox, project: string): Promise<Buffer> {
  await sandbox.haftOk(project, ['bundle', '../all.tgz']);
  return readFileSync(join(sandbox.home, 'all.tgz'));
}

test.skipIf(isWindows)(
  'a project builds from its bundle in an empty home, scripts and all, with no request',
  async ({ sandbox }) => {
    const project = await projectOfTwo(sandbox);
    const longName = `src/${'long/'.repeat(30)}Näme.hx`;
    await sandbox.mirror.publish({ name: 'helper', version: '1.0.0', files: { [longName]: '' } });
    const files = {
      '.haxerc': haxerc('4.3.6'),
      'Main.hx': mainClass('Sys.print(Helper.describe());'),
      'haxe_libraries/helper.hxml': pinText('helper', '1.0.0'),
      log: '',
    };
    await sandbox.mirror.publish({ name: 'beta', version: '1.0.0', files });
    const script = `cd \${HAXE_LIBCACHE}/beta/1.0.0/haxelib && lix download && haxe -lib helper --run Main >> log && pwd > made`;
    writeFiles(project, {
      'haxe_libraries/alpha.hxml': pinText('alpha', '1.0.0', {
        url: 'haxelib:/alpha?url=https://me:secret@lib.haxe.org/#1.0.0',
      }),
      'haxe_libraries/beta.hxml': `${pinText('beta', '1.0.0')}\n# @post-install: ${script}`,
      'haxe_libraries/mine.hxml': `-cp ${sandbox.project({}, 'mine')}`,
    });
    await sandbox.haftOk(project, ['download']);
    await sandbox.haftOk(project, ['lock']);
    expect(read(project, 'haft.lock')).toMatch(/^library helper \S+ \S+ for beta$/m);
    const { stderr } = await sandbox.haftOk(project, ['bundle', '../all.tgz']);
    expect(stderr).toContain('Left out mine: it is linked to a folder on this machine.');
    const bytes = gunzipSync(readFileSync(join(sandbox.home, 'all.tgz')));
    expect([sandbox.root, 'me:secret'].filter((text) => bytes.includes(text))).toEqual([]);

    emptyHome(sandbox);
    expect((await sandbox.haftOk(project, [...restore, '--locked'])).stderr).toContain('leaves out mine');
    expect(read(cachedRoot(sandbox, 'beta'), 'log')).toBe('helper 1.0.0');
    expect(read(cachedRoot(sandbox, 'helper'), longName)).toBe('');
    expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses beta 1.0.0');
    await sandbox.haftOk(project, ['neko', '-version']);
    await sandbox.haftOk(project, ['download', '--locked']);
    expect(sandbox.mirror.asked()).toEqual([]);
  },
);

test('a damaged, cut, foreign or hostile bundle changes nothing', async ({ sandbox }) => {
  serveTinyTools(sandbox);
  const project = await projectOfTwo(sandbox);
  const good = await bundled(sandbox, project);
  const tar = gunzipSync(good);
  const withMore = (...entries: Parameters<typeof tarOf>[0]) =>
    gzipSync(Buffer.concat([tar.subarray(0, -1024), tarOf(entries)]));
  const replaced = (from: string, to: string) =>
    gzipSync(Buffer.from(tar.toString('latin1').replace(from, to), 'latin1'));
  const unpacked = writeFiles(join(sandbox.root, 'unpacked'), {});
  extract({ file: join(sandbox.home, 'all.tgz'), cwd: unpacked, sync: true });
  const wrapped = Object.fromEntries(
    Object.entries(readTree(unpacked)).map(([name, text]) => [name.replace(/^2\//, '2/x/'), text]),
  );
  const bad: [Buffer | string, string][] = [
    [good.subarray(0, -4), 'is damaged'],
    [Buffer.from(good).fill(good[300] ^ 1, 300, 301), 'is damaged'],
    ['some text', "is not a bundle of Haft's"],
    [tarballOf({ a: '' }), "is not a bundle of Haft's"],
    [replaced('"format": 1', '"format": 2'), 'from a newer Haft'],
    [replaced('return "beta', 'return "evil'), 'beta does not hold the files that were packed'],
    [replaced('/beta#1.0.0', '/beta#9.0.0'), 'does not hold beta 1.0.0 from haxelib:/beta#1.0.0, only'],
    [tarballOf(wrapped), 'beta 1.0.0 lies in the wrong folder'],
    [withMore({ path: '../../../escaped' }), 'would land outside'],
    [withMore({ path: '1/out', type: 'SymbolicLink', linkpath: '../gone' }), 'points outside it'],
  ];
  emptyHome(sandbox);
  for (const [bytes, cause] of bad) {
    writeFiles(sandbox.home, { 'all.tgz': bytes });
    const { code, stderr } = await sandbox.haft(project, restore);
    expect([code, stderr], cause).toEqual([1, expect.stringContaining(cause)]);
    expect(stderr).toContain('all.tgz');
    expect(readTree(sandbox.haxeRoot), cause).toEqual({});
  }
  expect(sandbox.mirror.asked()).toEqual([]);
});

test('a bundle that is whole but is not what the lock says is refused', async ({ sandbox }) => {
  serveTinyTools(sandbox);
  const project = await projectOfTwo(sandbox);
  await bundled(sandbox, project);
  await sandbox.mirror.publish({ name: 'beta', version: '1.0.0', files: { more: '' } });
  emptyHome(sandbox);
  await sandbox.haftOk(project, ['lock']);
  emptyHome(sandbox);
  const { code, stderr } = await sandbox.haft(project, restore);
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/beta 1.0.0 \(haxelib:\/beta#1.0.0\) in .*all.tgz does not hold/),
  ]);
  expect(readTree(sandbox.haxeRoot)).toEqual({});
});

test('a bundle has the same bytes each time, saves a library whose source is gone, and replaces only a bundle', async ({
  sandbox,
}) => {
  serveTinyTools(sandbox);
  const gone = libraryFiles({ name: 'gone', version: '1.0.0' });
  const project = writeFiles(await projectOfTwo(sandbox), {
    'haxe_libraries/gone.hxml': pinText('gone', '1.0.0'),
    'haxe_libraries/alpha.hxml': pinText('alpha', '1.0.0').replace(/ into .*/, ''),
  });
  writeFiles(cachedRoot(sandbox, 'gone'), gone);
  const first = await bundled(sandbox, project);
  writeFiles(cachedRoot(sandbox, 'beta'), { 'obj/built.o': '' });
  expect((await bundled(sandbox, project)).equals(first)).toBe(true);
  const before = readTree(project);
  expect((await sandbox.haft(project, ['bundle', 'build.hxml'])).stderr).toContain('is not a bundle');
  expect(readTree(project)).toEqual(before);

  emptyHome(sandbox);
  await sandbox.haftOk(writeFiles(project, { '.haxerc': haxerc('stable') }), restore);
  expect(readTree(cachedRoot(sandbox, 'gone'))).toEqual(gone);
  expect([existsSync(cachedRoot(sandbox, 'alpha')), sandbox.mirror.asked()]).toEqual([true, []]);
});

test('a nightly and a repository on this machine are bundled, with no path of it', async ({ sandbox }) => {
  const repository = sandbox.project({}, 'local');
  git(repository, 'init');
  const ref = commit(repository, 'Begin', libraryFiles({ name: 'local', version: '1.0.0' }));
  const pin = pinText('local', '1.0.0', { url: `git:${pathToFileURL(repository)}#${ref}`, tail: `git/${ref}` });
  const project = sandbox.project({ '.haxerc': haxerc(nightlies[0].hash), 'haxe_libraries/local.hxml': pin });
  expect(gunzipSync(await bundled(sandbox, project)).includes(basename(sandbox.root))).toBe(false);
  const date = () => read(sandbox.haxeRoot, 'versions', nightlies[0].hash, 'version.json');
  const published = date();
  emptyHome(sandbox);
  expect((await sandbox.haftOk(project, restore)).stderr).toContain('3 restored');
  expect(date()).toBe(published);
});
