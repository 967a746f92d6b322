import { expect } from 'vitest';
import { read } from '../support/files';
import { emptyProject, pinsOf, publishRivals, version } from '../support/libraries';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import { test } from '../support/test';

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

test('a cold and a warm cache give the same pins', async ({ sandbox }) => {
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

test.for([
  ['a', 'b', '1.0.0', '2.0.0'],
  ['b', 'a', '2.0.0', '1.0.0'],
])('adding %s then %s names the clash', async ([first, second, kept, other], { sandbox }) => {
  await publishRivals(sandbox);
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', first]);
  const { stderr } = await sandbox.haftOk(project, ['add', second]);
  expect(stderr).toContain(`${first} wants ${kept} and ${second} wants ${other}. The pin is ${kept}.`);
  expect(pinsOf(project)).toMatchObject({ 'c.hxml': pinText('c', kept), [`${second}.hxml`]: expect.any(String) });
  await sandbox.haftOk(project, ['add', second, '--replace', 'c']);
  expect(pinsOf(project)['c.hxml']).toBe(pinText('c', other));
});

test("a library's own pin does not replace the project's", async ({ sandbox }) => {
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

test('libraries that need each other are each visited once', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'a', version, dependencies: { b: '' } });
  await sandbox.mirror.publish({ name: 'b', version, dependencies: { a: '' } });
  const project = emptyProject(sandbox);
  await sandbox.haftOk(project, ['add', 'a']);
  const { stdout } = await sandbox.haftOk(project, ['haxe', '--run', 'resolve-args', '-lib', 'a']);
  expect(stdout.split('\n').filter((line) => line.includes('='))).toEqual(['b=1.0.0', 'a=1.0.0']);
});

test('a name in another letter case gives one pin, which the build finds', async ({ sandbox }) => {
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

test("ndll: in a dependency's pin is a path, not a library", async ({ sandbox }) => {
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
