import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { change, lockProject } from '../../electron/engine/operations/changes';
import { openScope } from '../../electron/engine/project/scope';
import { findProgram } from '../../electron/engine/system/find-program';
import { tarballOf, under, zipOf } from '../mirror/archives';
import { lixEnvironment, lixScript } from '../setup/lix';
import { commit, git, read, readTree, writeFiles } from '../support/files';
import { projectOfTwo, serveTinyTools } from '../support/locks';
import { haxerc, libraryFiles, pinText } from '../support/samples';
import { type Sandbox, testJob } from '../support/sandbox';
import { cachedRoot } from '../support/shims';
import { isWindows, test } from '../support/test';

const onUnix = test.skipIf(isWindows);
const alpha = { name: 'alpha', version: '1.0.0' };
const changedAlpha = { ...alpha, files: { 'src/Alpha.hx': 'class Other {}' } };
const lockOf = (project: string) => read(project, 'haft.lock');
const emptyCache = ({ cache }: Sandbox) => rmSync(cache, { recursive: true, force: true });

function prepared(sandbox: Sandbox): Promise<string> {
  serveTinyTools(sandbox);
  return projectOfTwo(sandbox);
}

async function locked(sandbox: Sandbox): Promise<string> {
  const project = await prepared(sandbox);
  await sandbox.haftOk(project, ['lock']);
  return project;
}

async function refusal(sandbox: Sandbox, project: string, args: string[]): Promise<string> {
  const { code, stderr } = await sandbox.haft(project, args);
  expect(code, stderr).toBe(1);
  return stderr;
}

test('a lock is written only when asked, changes no other file, and passes the same files packed anew', async ({
  sandbox,
}) => {
  const project = await prepared(sandbox);
  const before = readTree(project);
  await sandbox.haftOk(project, ['download']);
  expect(await refusal(sandbox, project, ['download', '--locked'])).toContain('has no haft.lock');
  expect(readTree(project)).toEqual(before);
  const asked = sandbox.mirror.asked().length;
  await sandbox.haftOk(project, ['lock']);
  expect(sandbox.mirror.asked()).toHaveLength(asked);
  const { 'haft.lock': lock, ...others } = readTree(project);
  expect(others).toEqual(before);
  expect(lock.replace(/[0-9a-f]{64}/g, 'H')).toMatch(
    /^#.*\nformat 1\n\nhaxe 4.3.6 \w+ sha256:H\n\nneko 2.4.0 \S+ sha256:H\n\nlibrary alpha haxelib:\/alpha#1.0.0 sha256:H\n\nlibrary beta /,
  );

  const reversed = Object.fromEntries(Object.entries(libraryFiles(alpha)).reverse());
  await sandbox.mirror.publish(alpha, { zip: tarballOf(under('another/top', reversed)) });
  rmSync(sandbox.haxeRoot, { recursive: true });
  await sandbox.haftOk(project, ['download', '--locked']);
  expect((await sandbox.haftOk(project, ['lock'])).stderr).toContain('is up to date');
});

test.for([
  ['download'],
  ['build'],
  ['add', 'alpha#1.0.0'],
  ['lix', 'download', 'haxelib:/alpha#1.0.0'],
  ['bundle', 'x'],
])('contents that have changed on the mirror are refused by %s', async (command, { sandbox }) => {
  const project = await locked(sandbox);
  const before = readTree(project);
  await sandbox.mirror.publish(changedAlpha);
  emptyCache(sandbox);
  expect(await refusal(sandbox, project, command)).toMatch(/alpha 1.0.0: haxelib:\/alpha#1.0.0 does not hold what/);
  expect(existsSync(join(sandbox.cache, 'alpha'))).toBe(false);
  expect(readTree(project)).toEqual(before);
});

test('a changed compiler is refused too, as is a repair from a changed source', async ({ sandbox }) => {
  const project = await locked(sandbox);
  const compiler = join(sandbox.haxeRoot, 'versions', '4.3.6');
  writeFiles(project, { 'haft.lock': lockOf(project).replace(/(haxe .*sha256:).{8}/, '$100000000') });
  expect(await refusal(sandbox, project, ['download'])).toContain('The cached copy of Haxe 4.3.6');
  rmSync(compiler, { recursive: true });
  expect(await refusal(sandbox, project, ['haxe', '--version'])).toMatch(
    /Haxe 4.3.6: the archive from haxe.org does not hold what/,
  );
  expect(existsSync(compiler)).toBe(false);

  await sandbox.mirror.publish(changedAlpha);
  writeFiles(cachedRoot(sandbox, 'alpha'), { 'src/Alpha.hx': 'mine' });
  expect(await refusal(sandbox, project, ['cache', 'repair'])).toContain('does not hold what');
  expect(read(cachedRoot(sandbox, 'alpha'), 'src/Alpha.hx')).toBe('mine');
});

onUnix('the hash is taken before a script runs, and after a mismatch no script runs', async ({ sandbox }) => {
  const project = await prepared(sandbox);
  const script = `echo ran >> "$HOME/runs"; cd \${HAXE_LIBCACHE}/beta/1.0.0/haxelib; echo >> src/Beta.hx; echo > src/Made.hx`;
  writeFiles(project, { 'haxe_libraries/beta.hxml': `${pinText('beta', '1.0.0')}\n# @post-install: ${script}` });
  await sandbox.haftOk(project, ['lock']);
  const lock = lockOf(project);
  rmSync(join(sandbox.cache, 'alpha'), { recursive: true });
  await sandbox.mirror.publish(changedAlpha);
  await refusal(sandbox, project, ['download']);
  expect(existsSync(join(sandbox.home, 'runs'))).toBe(false);

  await sandbox.mirror.publish(alpha);
  for (const _ of ['runs it', 'reads its changes']) await sandbox.haftOk(project, ['download', '--locked']);
  expect(read(sandbox.home, 'runs')).toBe('ran\n');
  await sandbox.haftOk(writeFiles(project, { 'haft.lock': null }), ['lock']);
  expect(lockOf(project)).toBe(lock);
});

test("lix's downloads are compared with their source before the lock vouches for them", async ({ sandbox }) => {
  const project = await projectOfTwo(sandbox);
  sandbox.installHaxe('4.3.6');
  const lix = await sandbox.run(process.execPath, [lixScript('lix'), 'download'], {
    cwd: project,
    env: lixEnvironment(sandbox),
  });
  expect(lix.code, lix.stderr).toBe(0);
  const root = writeFiles(cachedRoot(sandbox, 'alpha'), { 'src/Alpha.hx': 'edited', 'src/import.hx': '', 'run.n': '' });
  const told = await refusal(sandbox, project, ['lock']);
  expect(told).toContain(
    '(haxelib:/alpha#1.0.0) is not what its source gave: src/Alpha.hx is changed and src/import.hx is added.',
  );
  expect(existsSync(join(project, 'haft.lock'))).toBe(false);

  writeFiles(root, { ...libraryFiles(alpha), 'src/import.hx': null });
  await sandbox.haftOk(project, ['lock']);
  emptyCache(sandbox);
  await sandbox.haftOk(project, ['download', '--locked']);
});

test('a copy that turns up in the cache later is checked, and the doctor mends one that differs', async ({
  sandbox,
}) => {
  const project = await locked(sandbox);
  await sandbox.haftOk(project, ['download']);
  emptyCache(sandbox);
  writeFiles(cachedRoot(sandbox, 'beta'), libraryFiles({ name: 'beta', version: '1.0.0' }));
  writeFiles(cachedRoot(sandbox, 'alpha'), libraryFiles(changedAlpha));
  for (const _ of ['once', 'again'])
    expect(await refusal(sandbox, project, ['download'])).toMatch(/src\/Alpha.hx is changed.*haft doctor --fix/s);
  expect(sandbox.mirror.asked('haxelib-files.haxe.org/files/3.0/beta')).toHaveLength(1);
  await sandbox.haftOk(project, ['cache', 'delete', 'alpha/1.0.0/haxelib']);
  await sandbox.haftOk(project, ['download']);

  writeFiles(cachedRoot(sandbox, 'beta'), { 'src/Beta.hx': 'edited' });
  expect(await refusal(sandbox, project, ['download', '--locked'])).toContain('src/Beta.hx is changed');
  await refusal(sandbox, project, ['download']);
  expect((await sandbox.haft(project, ['doctor'])).stdout).toContain(
    'The cached copy of beta 1.0.0 (haxelib:/beta#1.0.0) is not',
  );
  await sandbox.haft(project, ['doctor', '--fix']);
  await sandbox.haftOk(project, ['download', '--locked']);
});

test('a copy whose source is gone is locked only on request', async ({ sandbox }) => {
  const project = writeFiles(await prepared(sandbox), { 'haxe_libraries/gone.hxml': pinText('gone', '1.0.0') });
  writeFiles(cachedRoot(sandbox, 'gone'), libraryFiles({ name: 'gone', version: '1.0.0' }));
  expect(await refusal(sandbox, project, ['lock'])).toContain('--trust-cache');
  expect((await sandbox.haftOk(project, ['lock', '--trust-cache'])).stderr).toContain('is locked as it is');
  await sandbox.haftOk(project, ['download', '--locked']);
});

test('every change and its undo keep the lock in step, and one that fails leaves it', async ({ sandbox }) => {
  const project = await locked(sandbox);
  await sandbox.mirror.publish({ name: 'gamma', version: '1.0.0' });
  await sandbox.mirror.publish({ name: 'failing', version: '1.0.0', manifest: { postInstall: 'exit 3' } });
  sandbox.project(libraryFiles(alpha), 'mine');
  const before = readTree(project);
  const changes = [['add', 'gamma'], ['update'], ['remove', 'beta'], ['link', 'alpha', '../mine'], ['use', '4.2.5']];
  for (const change of changes) {
    await sandbox.haftOk(project, change);
    const lock = lockOf(project);
    // A link keeps its library's line.
    expect(lock === before['haft.lock'], change[0]).toBe(change[0] === 'link');
    await sandbox.haftOk(project, ['lock']);
    expect(lockOf(project), change[0]).toBe(lock);
    await sandbox.haftOk(project, ['undo']);
    expect(readTree(project), change[0]).toEqual(before);
  }
  expect((await sandbox.haftOk(project, ['add', 'gamma', '--dry-run'])).stdout).toContain('haft.lock');
  await refusal(sandbox, project, ['add', 'failing']);
  expect(readTree(project)).toEqual(before);
});

test("reverting takes the commit's hashes, with no download", async ({ sandbox }) => {
  const project = await locked(sandbox);
  const lock = lockOf(project);
  git(project, 'init');
  commit(project, 'Begin');
  await sandbox.haftOk(project, ['update']);
  emptyCache(sandbox);
  await sandbox.mirror.stop();
  const [context, job] = [sandbox.context(), testJob()];
  await change(context, { folder: project, request: { kind: 'revert', ref: 'HEAD' } }, job);
  expect(lockOf(project)).toBe(lock);
});

test('`update --try` locks what it keeps, and does not warn of its trials', async ({ sandbox }) => {
  const project = await projectOfTwo(sandbox);
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'beta', version: '3.0.0', files: { 'src/Beta.hx': 'broken' } });
  await sandbox.haftOk(project, ['lock']);
  expect((await sandbox.haft(project, ['update', '--try'])).stderr).not.toContain('haft.lock has');
  expect(lockOf(project).match(/(?<=haxelib:\/)\S+/g)).toEqual(['alpha#2.0.0', 'beta#1.0.0']);
});

test('a pin that lix has changed is a warning until `haft lock`, and fails --locked', async ({ sandbox }) => {
  const project = await locked(sandbox);
  await sandbox.haftOk(project, ['download']);
  writeFiles(project, { 'haxe_libraries/alpha.hxml': pinText('alpha', '2.0.0'), 'haxe_libraries/beta.hxml': null });
  const told = await refusal(sandbox, project, ['download', '--locked']);
  expect(told).toContain('pins alpha to haxelib:/alpha#2.0.0, but haft.lock has haxelib:/alpha#1.0.0.');
  expect(told).toContain('has beta, which the project no longer downloads');
  expect(sandbox.mirror.asked('alpha-2')).toEqual([]);
  for (const _ of ['downloads', 'has nothing to do'])
    expect((await sandbox.haftOk(project, ['download'])).stderr).toMatch(/warning: .*alpha#2.0.0.*`haft lock`/s);
  await sandbox.haftOk(project, ['lock']);
  expect((await sandbox.haftOk(project, ['download'])).stderr).toBe('Nothing is missing.\n');
  await refusal(sandbox, writeFiles(project, { '.haxerc': haxerc('4.2.5') }), ['download', '--locked']);
});

test('changes to neighbours merge, and `haft lock` settles a conflict', async ({ sandbox }) => {
  const project = await locked(sandbox);
  for (const name of ['gamma', 'omega']) await sandbox.mirror.publish({ name, version: '1.0.0' });
  const onBranches = async (branch: string, theirs: string[], ours: string[]) => {
    for (const [place, change] of [
      [['-b', branch], theirs],
      [['main'], ours],
    ]) {
      git(project, 'checkout', ...place);
      await sandbox.haftOk(project, change);
      commit(project, 'Change');
    }
    git(project, 'merge', '--no-edit', branch);
  };
  git(project, 'init');
  commit(project, 'Begin');
  await onBranches('one', ['update', 'alpha'], ['update', 'beta']);
  await expect(onBranches('two', ['add', 'gamma'], ['add', 'omega'])).rejects.toThrow();
  expect(await refusal(sandbox, project, ['download'])).toMatch(/merge conflict.*`haft lock`/s);
  emptyCache(sandbox);
  await sandbox.mirror.stop();
  await sandbox.haftOk(project, ['lock']);
  expect(lockOf(project).match(/(?<=haxelib:\/)\S+/g)).toEqual([
    'alpha#2.0.0',
    'beta#2.0.0',
    'gamma#1.0.0',
    'omega#1.0.0',
  ]);
});

onUnix('another system adds its tools, and gets the same hashes for links and line ends', async ({ sandbox }) => {
  const project = await prepared(sandbox);
  const repository = sandbox.mirror.repository('git.example.com/owner/linked');
  symlinkSync('src', join(repository.folder, 'alias'));
  const ref = repository.commit({ ...libraryFiles({ name: 'linked', version: '1.0.0' }), '.gitattributes': '* text' });
  const zip = await zipOf({ ...libraryFiles(alpha), alias: 'src' }, { modes: { alias: 0o120777 } });
  await sandbox.mirror.publish(alpha, { zip });
  const url = `git:https://user:secret@git.example.com/owner/linked.git#${ref}`;
  writeFiles(project, { 'haxe_libraries/linked.hxml': pinText('linked', '1.0.0', { url, tail: `git/${ref}` }) });
  await sandbox.haftOk(project, ['lock']);
  const ours = lockOf(project).split('\n');
  expect(lockOf(project)).not.toContain('secret');

  // As git is set up on Windows. Only the unpacking and the choice of archives are Windows' own here.
  writeFiles(sandbox.home, { '.gitconfig': '[core]\nsymlinks = false\neol = crlf\nautocrlf = true' });
  const bin = join(sandbox.root, 'bin');
  symlinkSync(findProgram(process, 'git') ?? '', join(writeFiles(bin, {}), 'git.exe'));
  const env = { ...sandbox.env, HAXE_ROOT: join(sandbox.home, 'windows'), PATH: bin };
  const context = sandbox.context({ platform: 'win32', env });
  await lockProject(context, { scope: openScope(context.host, writeFiles(project, { 'haft.lock': null })) }, testJob());
  const theirs = lockOf(project).split('\n');
  const libraries = (lines: string[]) => lines.filter((line) => line.startsWith('library'));
  expect(libraries(theirs)).toEqual(libraries(ours));

  expect((await sandbox.haftOk(project, ['download', '--locked'])).stderr).toMatch(/has no Haxe 4.3.6 for \w+ yet/);
  await sandbox.haftOk(project, ['lock']);
  expect(new Set(lockOf(project).split('\n'))).toEqual(new Set([...ours, ...theirs]));
});
