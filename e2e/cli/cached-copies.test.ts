import { createHash } from 'node:crypto';
import { existsSync, readdirSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { findProgram } from '../../electron/engine/system/find-program';
import { zipOf } from '../mirror/archives';
import { read, readTree, writeFiles } from '../support/files';
import { serveTinyTools } from '../support/locks';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedRoot } from '../support/shims';
import { test } from '../support/test';

const version = '1.0.0';
const pinFile = 'haxe_libraries/alpha.hxml';
const saying = (text: string) => ({
  'src/Alpha.hx': `class Alpha { public static function describe() return "${text}"; }`,
});

async function projectWithAlpha(sandbox: Sandbox, name?: string): Promise<string> {
  await sandbox.mirror.publish({ name: 'alpha', version });
  return sandbox.project({ ...appFiles('4.3.6', ['alpha']), [pinFile]: pinText('alpha', version) }, name);
}

async function refusal(sandbox: Sandbox, project: string, args: string[]): Promise<string> {
  const { code, stdout, stderr } = await sandbox.haft(project, args);
  expect(code, stderr).not.toBe(0);
  return stdout + stderr;
}

describe('a pin whose address has changed', () => {
  async function forkPin(sandbox: Sandbox) {
    sandbox.installHaxe('4.3.6');
    const zip = await zipOf(libraryFiles({ name: 'alpha', version, files: saying('the fork') }));
    return { [pinFile]: pinText('alpha', version, { url: sandbox.mirror.serve('files.example/fork.zip', zip) }) };
  }
  const built = async (sandbox: Sandbox, project: string) => (await sandbox.haftOk(project, ['build'])).stdout;

  test.for(['Haft', 'lix'])('does not use the copy that %s made, there or back', async (maker, { sandbox }) => {
    const [project, fork] = [await projectWithAlpha(sandbox), await forkPin(sandbox)];
    if (maker === 'Haft') await sandbox.haftOk(project, ['download']);
    else writeFiles(cachedRoot(sandbox, 'alpha'), libraryFiles({ name: 'alpha', version }));
    for (const [pin, expected] of [
      [fork, 'uses the fork'],
      [{ [pinFile]: pinText('alpha', version) }, 'uses alpha 1.0.0'],
    ] as const) {
      writeFiles(project, pin);
      for (const shim of ['haxe build.hxml', 'haxelib path alpha', 'haxelib libpath alpha'])
        expect(await refusal(sandbox, project, shim.split(' '))).toContain('came from another address');
      expect((await sandbox.haftOk(project, ['list', '--json'])).stdout).toContain('missing');
      expect(await built(sandbox, project)).toContain(expected);
      expect((await sandbox.haftOk(project, ['download'])).stderr).toBe('Nothing is missing.\n');
    }
  });

  test("does not take another project's folder, and is told how to get its own", async ({ sandbox }) => {
    const theirs = await projectWithAlpha(sandbox, 'theirs');
    const ours = writeFiles(await projectWithAlpha(sandbox, 'ours'), await forkPin(sandbox));
    await built(sandbox, ours);
    await sandbox.haftOk(theirs, ['add', 'alpha']);
    expect(read(cachedRoot(sandbox, 'alpha'), 'src/Alpha.hx')).toContain('alpha 1.0.0');
    const told = await refusal(sandbox, ours, ['build']);
    expect(told).toContain(join(theirs, pinFile));
    await sandbox.haftOk(ours, /`haft (add .*)`/.exec(told)?.[1]?.split(' ') ?? []);
    expect(await built(sandbox, ours)).toContain('uses the fork');
    expect(await built(sandbox, theirs)).toContain('uses alpha 1.0.0');
  });

  test('is not built from a -cp line that was left behind', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const project = await projectWithAlpha(sandbox);
    await sandbox.mirror.publish({ name: 'alpha', version: '2.0.0' });
    await built(sandbox, project);
    writeFiles(project, { [pinFile]: pinText('alpha', '2.0.0').replace('2.0.0/haxelib/src', '1.0.0/haxelib/src') });
    expect(await refusal(sandbox, project, ['build'])).toContain('its -cp line names another folder');
  });

  test('keeps its copy if the new address names the same commit', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const commit = 'a'.repeat(40);
    const url = `https://github.com/moved/alpha/archive/${commit}.tar.gz`;
    writeFiles(join(sandbox.cache, 'alpha', version, 'github', commit), libraryFiles({ name: 'alpha', version }));
    const pin = pinText('alpha', version, { url, tail: `github/${commit}` });
    await built(sandbox, writeFiles(await projectWithAlpha(sandbox), { [pinFile]: pin }));
    expect(sandbox.mirror.asked()).toEqual([]);
  });
});

test('under a lock, a build and the shim name a file that was edited deep in a library', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = await projectWithAlpha(sandbox);
  for (const command of ['lock', 'download', 'build']) await sandbox.haftOk(project, [command]);
  const root = cachedRoot(sandbox, 'alpha');
  const file = join(root, 'src', 'Alpha.hx');
  const [text, { atime, mtime }] = [read(file), statSync(file)];
  writeFiles(root, { 'src/Alpha.hx': text.replace('1.0.0', '6.6.6') });
  utimesSync(file, atime, mtime);
  for (const command of [['haxe', 'build.hxml'], ['build']])
    expect(await refusal(sandbox, project, command)).toContain('src/Alpha.hx is changed');
  writeFiles(root, { 'src/Alpha.hx': text, 'src/output.o': '' });
  await sandbox.haftOk(project, ['haxe', 'build.hxml']);
  writeFiles(root, { 'src/import.hx': '' });
  expect(await refusal(sandbox, project, ['build'])).toContain('src/import.hx is added');
});

test.for([
  'doctor --fix',
  'cache repair',
  'lix download --force',
  'lix download haxelib:/alpha#1.0.0 into alpha/1.0.0/haxelib --force',
  'lix install haxelib:alpha --force',
  'download --from bundle.tgz',
])('`%s` sets an edited copy aside, and says where', async (command, { sandbox }) => {
  serveTinyTools(sandbox);
  const project = await projectWithAlpha(sandbox);
  for (const args of [['lock'], ['bundle', 'bundle.tgz']]) await sandbox.haftOk(project, args);
  const root = cachedRoot(sandbox, 'alpha');
  const whole = readTree(root);
  writeFiles(root, saying('a day of work'));
  const { stderr } = await sandbox.haft(project, command.split(' '));
  const aside = /differed in src\/Alpha.hx, so it was set aside as (.*)\.$/m.exec(stderr)?.[1] ?? stderr;
  expect(read(aside, 'src/Alpha.hx')).toContain('a day of work');
  expect(readTree(root)).toEqual(whole);

  await sandbox.haftOk(project, ['lix', 'download', '--force']);
  await sandbox.haftOk(project, ['cache', 'prune', '--yes']);
  expect(readdirSync(join(aside, '..'))).toHaveLength(1);
  await sandbox.haftOk(project, ['cache', 'delete', '.set-aside']);
  expect(existsSync(aside)).toBe(false);
});

describe('a repository that cannot be had whole', () => {
  function emptyProject(sandbox: Sandbox) {
    serveTinyTools(sandbox);
    return sandbox.project(appFiles('4.3.6'));
  }

  test('is not locked without its submodule, and is completed once that is back', async ({ sandbox }) => {
    const part = sandbox.mirror.repository('github.com/example/part');
    const commit = part.commit({ 'part.c': 'int x;' });
    const repository = sandbox.mirror.repository('github.com/example/alpha');
    const files = { '.gitmodules': '[submodule "lib"]\npath = lib\nurl = https://github.com/example/part.git\n' };
    repository.commit(libraryFiles({ name: 'alpha', version, files }));
    repository.git('update-index', '--add', '--cacheinfo', `160000,${commit},lib`);
    repository.git('commit', '--message', 'Add the submodule');
    const project = emptyProject(sandbox);
    part.token = 'private for now';
    await sandbox.haftOk(project, ['add', 'gh:example/alpha']);
    for (const args of [['lock'], ['lock', '--trust-cache'], ['bundle', 'bundle.tgz']])
      expect(await refusal(sandbox, project, args)).toContain('submodules of https://github.com/example/alpha.git');
    expect(existsSync(join(project, 'haft.lock'))).toBe(false);
    expect((await sandbox.haft(project, ['doctor'])).stdout).toContain('without these submodules or LFS files: lib.');

    part.token = undefined;
    await sandbox.haftOk(project, ['lock']);
    expect(Object.keys(readTree(join(sandbox.cache, 'alpha'))).join()).toContain('lib/part.c');
    await sandbox.haftOk(project, ['cache', 'delete', 'alpha']);
    part.token = 'private again';
    expect(await refusal(sandbox, project, ['download'])).toContain('are left empty');
  });

  const picture = 'the picture';
  const oid = createHash('sha256').update(picture).digest('hex');
  function publishWithPointer({ mirror }: Sandbox) {
    const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${picture.length}\n`;
    const files = { 'art/.gitattributes': '*.png filter=lfs -text\n', 'art/a.png': pointer };
    mirror.repository('github.com/example/alpha').commit(libraryFiles({ name: 'alpha', version, files }));
  }
  const sources = ['gh:example/alpha', 'git:https://github.com/example/alpha.git'];

  test.for(sources)('%s is not locked with pointers for its LFS files', async (source, { sandbox }) => {
    publishWithPointer(sandbox);
    const project = emptyProject(sandbox);
    expect((await sandbox.haftOk(project, ['add', source])).stderr).toContain('(art/a.png) are left as pointers');
    expect(await refusal(sandbox, project, ['lock'])).toContain('are left as pointers');
  });

  test.skipIf(!findProgram(process, 'git-lfs')).for(sources)('%s gets its LFS files', async (source, { sandbox }) => {
    const { mirror } = sandbox;
    publishWithPointer(sandbox);
    mirror.serve('files.example/picture', picture);
    const objects = [
      { oid, size: picture.length, actions: { download: { href: `${mirror.url}/files.example/picture` } } },
    ];
    const headers = { 'content-type': 'application/vnd.git-lfs+json' };
    mirror.serve('github.com/example/alpha.git/info/lfs/objects/batch', JSON.stringify({ objects }), headers);
    const project = emptyProject(sandbox);
    for (const args of [['add', source], ['lock']]) await sandbox.haftOk(project, args);
    expect(Object.values(readTree(join(sandbox.cache, 'alpha')))).toContain(picture);
  });
});
