import { existsSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { isRunning } from '../../electron/engine/system/owner';
import { zipOf } from '../mirror/archives';
import { commit, git, read, readTree, writeFiles } from '../support/files';
import { projectOfTwo, serveTinyTools } from '../support/locks';
import { appFiles, haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { isWindows, test } from '../support/test';

const appears = (file: string) => expect.poll(() => existsSync(file), { timeout: 30_000 }).toBe(true);
const lineOf = (project: string, name: string) =>
  new RegExp(`^library ${name} .*`, 'm').exec(read(project, 'haft.lock'))?.[0];

describe.skipIf(isWindows)('a library with a script', () => {
  const script =
    'echo "class Made {}" > src/Made.hx; touch "$HOME/in"; [ ! -e "$HOME/slow" ] || sleep 30; [ ! -e "$HOME/fail" ]';
  const copyIn = ({ cache }: Sandbox) => join(cache, 'gen/1.0.0/haxelib');

  /** Locked, and then as on a machine that lacks the library. */
  async function locked(sandbox: Sandbox, command = script): Promise<string> {
    serveTinyTools(sandbox);
    await sandbox.mirror.publish({
      name: 'gen',
      version: '1.0.0',
      manifest: { postDownload: 'sh gen.sh' },
      files: { 'gen.sh': command },
    });
    const project = sandbox.project(appFiles('4.3.6'));
    for (const args of [['add', 'gen'], ['lock']]) await sandbox.haftOk(project, args);
    rmSync(sandbox.cache, { recursive: true });
    writeFiles(sandbox.home, { in: null });
    return project;
  }

  test.for([[['add', 'gen', '--dry-run']], [['bundle', '../all.tgz']], [['classpaths']]])(
    'does not get its folder from %j, where lix would take it for finished',
    async ([args = []], { sandbox }) => {
      const project = await locked(sandbox);
      await sandbox.haft(project, args);
      expect(existsSync(copyIn(sandbox))).toBe(false);
      const downloads = sandbox.mirror.asked('gen-1').length;
      await sandbox.haftOk(project, ['download', '--locked']);
      expect([read(copyIn(sandbox), 'src/Made.hx'), sandbox.mirror.asked('gen-1').length]).toEqual([
        'class Made {}\n',
        downloads,
      ]);
    },
  );

  test.for(['fail', 'SIGINT', 'SIGKILL'] as const)(
    'is tried again under a lock after: %s',
    async (end, { sandbox }) => {
      const project = await locked(sandbox);
      writeFiles(sandbox.home, { [end === 'fail' ? 'fail' : 'slow']: '' });
      const running = sandbox.startHaft(project, ['download'], { input: '' });
      await appears(join(sandbox.home, 'in'));
      if (end !== 'fail') running.child.kill(end);
      await running.finished;
      expect(existsSync(copyIn(sandbox))).toBe(end === 'SIGKILL');
      writeFiles(sandbox.home, { fail: null, slow: null, in: null });
      await sandbox.haftOk(project, ['download']);
      expect(existsSync(join(sandbox.home, 'in'))).toBe(true);
      await sandbox.haftOk(project, ['download', '--locked']);
    },
  );

  test.for([script, 'echo "// made" >> src/Gen.hx'])(
    'passes the lock after lix has run `%s`',
    async (command, { sandbox }) => {
      const project = await locked(sandbox, command);
      writeFiles(
        copyIn(sandbox),
        libraryFiles({
          name: 'gen',
          version: '1.0.0',
          manifest: { postDownload: 'sh gen.sh' },
          files: { 'gen.sh': command },
        }),
      );
      await sandbox.run('sh', ['gen.sh'], { cwd: copyIn(sandbox) });
      const made = readTree(copyIn(sandbox));
      await sandbox.haftOk(project, ['download', '--locked']);
      expect(readTree(copyIn(sandbox))).toEqual(made);
    },
  );
});

describe('the lock', () => {
  async function locked(sandbox: Sandbox): Promise<string> {
    serveTinyTools(sandbox);
    const project = await projectOfTwo(sandbox);
    await sandbox.haftOk(project, ['lock']);
    return project;
  }

  test('refuses an alias for another compiler, and a class path that it does not cover', async ({ sandbox }) => {
    const project = await locked(sandbox);
    await sandbox.haftOk(project, ['use', '4.2.5']);
    writeFiles(project, { '.haxerc': haxerc('stable') });
    expect((await sandbox.haft(project, ['download', '--locked'])).stderr).toMatch(/but haft.lock has 4.2.5/);
    expect(read(project, '.haxerc')).toContain('stable');
    await sandbox.haftOk(project, ['download']);
    await sandbox.haftOk(project, ['download', '--locked']);
    writeFiles(project, {
      'haxe_libraries/alpha.hxml': `${pinText('alpha', '1.0.0')}\n-cp \${HAXE_LIBCACHE}/alpha/2.0.0/haxelib/src`,
    });
    expect((await sandbox.haft(project, ['download', '--locked'])).stderr).toContain('does not cover');
  });

  test('keeps its hash through a link, a prune and a changed source', async ({ sandbox }) => {
    const project = await locked(sandbox);
    const before = lineOf(project, 'alpha');
    sandbox.project(libraryFiles({ name: 'alpha', version: '9.0.0' }), 'mine');
    for (const args of [['link', '../mine'], ['lock'], ['cache', 'prune', '--yes']])
      await sandbox.haftOk(project, args);
    await sandbox.mirror.publish(
      { name: 'alpha', version: '1.0.0' },
      { zip: await zipOf(libraryFiles({ name: 'alpha', version: '1.0.0', files: { more: '' } })) },
    );
    await sandbox.haftOk(project, ['unlink', 'alpha']);
    expect(lineOf(project, 'alpha')).toBe(before);
  });

  test('with a conflict fails a dry run as it does the real one', async ({ sandbox }) => {
    const project = await locked(sandbox);
    writeFiles(project, { 'haft.lock': `<<<<<<< HEAD\n${read(project, 'haft.lock')}=======\n>>>>>>> theirs\n` });
    expect((await sandbox.haft(project, ['remove', 'beta', '--dry-run'])).stderr).toContain('merge conflict');
  });
});

test('an add is planned again if what it needs is removed meanwhile', async ({ sandbox }) => {
  const project = await projectOfTwo(sandbox);
  await sandbox.mirror.publish({ name: 'parent', version: '1.0.0', dependencies: { beta: '' } });
  sandbox.mirror.intercept(
    'parent-1',
    async (usual) => (await sandbox.haftOk(project, ['remove', 'beta'])) && usual,
    1,
  );
  await sandbox.haftOk(project, ['add', 'parent']);
  expect(Object.keys(readTree(join(project, 'haxe_libraries')))).toEqual(['alpha.hxml', 'beta.hxml', 'parent.hxml']);
});

describe.skipIf(isWindows)('a trial', () => {
  /** Its second build, the first with an update, waits at a gate. */
  async function gated(sandbox: Sandbox) {
    sandbox.installHaxe('4.3.6');
    const gate =
      'echo >> "$HOME/builds"; [ $(wc -l < "$HOME/builds") = 3 ] || exit 0; touch "$HOME/in"; until [ -e "$HOME/go" ]; do sleep 0.05; done';
    const hxml = '-cp src\n-lib alpha\n-main Main\n--each\n-js out.js\n--cmd sh gate.sh\n--next\n-php site';
    const project = writeFiles(await projectOfTwo(sandbox), {
      'gate.sh': gate,
      'build.hxml': hxml,
      'src/Main.hx': mainClass('trace(Alpha.describe());'),
      'site/mine.txt': 'mine',
    });
    await sandbox.haftOk(project, ['build']);
    const before = readTree(project);
    const running = sandbox.startHaft(project, ['update', 'alpha', '--try'], { input: '' });
    await appears(join(sandbox.home, 'in'));
    const finish = () => {
      writeFiles(sandbox.home, { go: '' });
      return running.finished;
    };
    return { project, before, running, finish };
  }

  test('keeps what it uses from a prune, and leaves the output as it was', async ({ sandbox }) => {
    const { project, before, finish } = await gated(sandbox);
    await sandbox.haftOk(project, ['cache', 'prune', '--yes']);
    expect(await finish()).toMatchObject({ code: 0, stdout: expect.stringContaining('1.0.0 → 2.0.0  (upgrade)') });
    expect(readTree(project)).toEqual({ ...before, 'haxe_libraries/alpha.hxml': expect.stringContaining('2.0.0') });
  });

  test('is refused if any pin is edited meanwhile', async ({ sandbox }) => {
    const { project, before, finish } = await gated(sandbox);
    const edit = { 'haxe_libraries/beta.hxml': `${pinText('beta', '1.0.0')}\n-D mine` };
    writeFiles(project, edit);
    expect((await finish()).stderr).toContain('beta.hxml has changed since this was planned');
    expect(readTree(project)).toEqual({ ...before, ...edit });
  });

  test.for(['SIGINT', 'SIGKILL'] as const)('leaves no output of its own after %s', async (signal, { sandbox }) => {
    const { project, before, running } = await gated(sandbox);
    running.child.kill(signal);
    await running.finished;
    await sandbox.haftOk(project, ['list']);
    expect(readTree(project)).toEqual(before);
  });
});

test('a private import stays private through a sync, and through an undo in another worktree', async ({ sandbox }) => {
  const project = await projectOfTwo(sandbox);
  const hmm = (...names: string[]) =>
    JSON.stringify({ dependencies: names.map((name) => ({ name, type: 'haxelib', version: '1.0.0' })) });
  git(project, 'init');
  commit(project, 'One pin', { 'hmm.json': hmm('alpha', 'beta'), 'haxe_libraries/beta.hxml': null });
  git(project, 'worktree', 'add', '../second');
  const second = join(project, '..', 'second');
  for (const folder of [project, second]) await sandbox.haftOk(folder, ['import', '--private']);
  await sandbox.haftOk(project, ['undo']);
  await sandbox.mirror.publish({ name: 'gamma', version: '1.0.0' });
  commit(second, 'More', { 'hmm.json': hmm('alpha', 'beta', 'gamma') });
  await sandbox.haftOk(second, ['import', '--sync']);
  expect([git(second, 'status', '--porcelain'), git(second, 'ls-files', 'haxe_libraries')]).toEqual([
    '',
    'haxe_libraries/alpha.hxml',
  ]);
});

test.skipIf(isWindows)(
  'a bundle restores any name, mends a damaged copy offline, and names what haxelib supplies',
  async ({ sandbox }) => {
    serveTinyTools(sandbox);
    sandbox.mirror
      .repository('example.com/odd')
      .commit(libraryFiles({ name: 'odd', version: '1.0.0', files: { 'back\\slash': 'x' } }));
    const project = sandbox.project({ ...appFiles('4.3.6', ['odd', 'unpinned']), '.haxerc': haxerc('4.3.6', 'mixed') });
    await sandbox.haftOk(project, ['add', 'git:https://example.com/odd.git']);
    expect((await sandbox.haftOk(project, ['bundle', '../all.tgz'])).stderr).toMatch(/unpinned.*haxelib/);
    const whole = readTree(join(sandbox.cache, 'odd'));
    const source = Object.keys(whole).find((path) => path.endsWith('Odd.hx')) ?? '';
    writeFiles(join(sandbox.cache, 'odd'), { [source]: null });
    await sandbox.mirror.stop();
    await sandbox.haftOk(project, ['download', '--from', '../all.tgz']);
    expect(readTree(join(sandbox.cache, 'odd'))).toEqual(whole);
  },
);

test('a library is added to every target, and a build here is the last build', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const hxml = '-cp src\n-main Main\n-neko a.n\n--next\n--cmd echo between\n--next\n-cp src\n-main Main\n--interp\n';
  const project = writeFiles(await projectOfTwo(sandbox), { 'build.hxml': hxml });
  await sandbox.haftOk(project, ['add', 'alpha', 'beta', '--to', 'build.hxml']);
  await sandbox.haftOk(project, ['build']);
  expect(read(project, 'build.hxml').match(/-lib alpha/g)).toHaveLength(2);
  const listed = async () => JSON.parse((await sandbox.haftOk(sandbox.home, ['projects', '--json'])).stdout);
  expect(await listed()).toMatchObject([{ lastBuild: { state: 'succeeded' } }]);
  renameSync(project, `${project}2`);
  expect(await listed()).toMatchObject([{ state: 'gone' }]);
  await sandbox.haftOk(sandbox.home, ['init', project, '--haxe', '4.3.6']);
  expect(await listed()).toMatchObject([{ state: 'ready', lastBuild: null }]);
});

test('a table is padded by the width of its letters', async ({ sandbox }) => {
  for (const name of ['游戏游戏', 'abcdefgh'])
    await sandbox.haftOk(sandbox.project({ '.haxerc': haxerc('4.3.6') }, name), ['projects', 'scan', '.']);
  const [, plain, wide] = (await sandbox.haftOk(sandbox.home, ['projects'])).stdout.split('\n');
  expect(wide?.replaceAll('游戏游戏', 'abcdefgh')).toBe(plain);
});

test('includes that multiply are cut short', async ({ sandbox }) => {
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'project.xml': `<project><app main="Main"/>${'<include path="part.xml"/>'.repeat(2000)}</project>`,
    'part.xml': `<project>${'<set name="n"/>'.repeat(20_000)}</project>`,
  });
  expect((await sandbox.haftOk(project, ['graph'])).stderr).toContain('more than 50000 elements');
});

test.skipIf(isWindows)('a cold build ends when Haft is killed', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'build.hxml': '--cmd echo $$ > new && mv new pid && exec sleep 60',
  });
  const { child } = sandbox.startHaft(project, ['build']);
  await appears(join(project, 'pid'));
  child.kill('SIGKILL');
  await expect.poll(() => isRunning(Number(read(project, 'pid'))), { timeout: 20_000 }).toBe(false);
});
