import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { PluginModule } from '../../shared/contract/plugins';
import { writeFiles } from '../support/files';
import { buildPlugin, speak, zooProject } from '../support/plugins';
import { appFiles } from '../support/samples';
import { linesOf } from '../support/shims';
import { test } from '../support/test';

const onLoad = (body: string) => ({ 'Bad.hx': `class Bad { static function __init__() { ${body} } }` });

test.for(['4.1.5', '4.3.6'])(
  'two plugins built apart are found by interface and called, on %s',
  async (version, { sandbox }) => {
    const project = await zooProject(sandbox, version);
    const plugins = (...args: string[]) => sandbox.haftOk(project, ['plugins', ...args]);
    const found: PluginModule[] = JSON.parse((await plugins('list', '--interface', 'zoo.Speak', '--json')).stdout);
    expect(found.map(({ module, types }) => [module, ...types.map(({ name }) => name)])).toEqual([
      ['birds.n', 'Lark'],
      ['cats.n', 'zoo.cats.Cat', 'zoo.cats.Lion'],
    ]);
    expect(linesOf(await plugins('list', '--module', 'cats.n'))).toEqual([
      'plugins/cats.n',
      ...['  interface zoo.Speak', '    speak'],
      ...['  class zoo.cats.Cat implements zoo.Speak', '    new(1 argument)', '    speak(1 argument)'],
      ...['  class zoo.cats.Lion extends zoo.cats.Cat implements zoo.Speak', '    new()', '    speak(1 argument)'],
    ]);
    expect(await plugins('call', 'zoo.cats.Lion.speak', '"you"')).toMatchObject({
      stdout: '"Léo purrs at YOU"\n',
      stderr: 'clearing throat\n',
    });
    const result = async (...args: string[]) => JSON.parse((await plugins('call', ...args)).stdout);
    expect(await result('zoo.cats.Cat.speak', '"me"', '--new', '"Tom"')).toBe('Tom purrs at ME');
    const value = { text: 'é "q" 🙂', list: [1, [true, null], 'x'], fraction: -0.5 };
    expect(await result('Tools.echo', JSON.stringify(value))).toEqual(value);
    expect(await result('Tools.kinds')).toEqual({
      map: { a: 1.5 },
      moods: ['Calm', { Loud: [3] }],
      loop: { self: '<repeated>' },
      big: 2e9,
    });
  },
);

test('a call that cannot work says why', async ({ sandbox }) => {
  const project = await zooProject(sandbox);
  const cases = {
    'Lark.sing': 'Lark.sing in plugins/birds.n threw: hoarse',
    'Lark.speak': 'the method takes 1 argument, but was given 0',
    'Lark.speak hello': 'hello is not JSON',
    'Lark.fly': 'no such method',
    'Larc.sing': 'Did you mean Lark?',
    'zoo.cats.Cat.speak 1': 'the constructor takes 1 argument',
  };
  for (const [words, cause] of Object.entries(cases)) {
    const result = await sandbox.haft(project, ['plugins', 'call', ...words.split(' ')]);
    expect(result).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining(cause) });
  }
});

test('a plugin built against an older interface is reported', async ({ sandbox }) => {
  const project = await zooProject(sandbox);
  const warnings = async (source: string) =>
    (await sandbox.haftOk(writeFiles(project, { 'src/zoo/Speak.hx': source }), ['plugins', 'list'])).stderr;
  expect(await warnings(speak())).toBe('');
  const stale = await warnings(
    speak('function speak(to:String, ?tone:Map<String, Int>):String; function rest():Void;'),
  );
  expect(stale).toContain('Lark.speak takes 1 argument, but zoo.Speak now gives it 2.');
  expect(stale).toContain('zoo.cats.Lion lacks rest, which zoo.Speak now has.');
  const extended = 'package zoo; interface Speak extends Eat {} interface Eat { function eat():Void; }';
  expect(await warnings(extended)).toContain('Lark lacks eat, which zoo.Eat now has.');
});

test('a plugin that is corrupt, throws, exits or hangs is named, and harms nothing else', async ({ sandbox }) => {
  const project = writeFiles(await zooProject(sandbox), { 'plugins/corrupt.n': 'NEKO nonsense' });
  await buildPlugin(sandbox, project, 'throws', onLoad('throw "no licence";'));
  await buildPlugin(sandbox, project, 'exits', onLoad('Sys.exit(0);'));
  await buildPlugin(sandbox, project, 'hangs', onLoad('while (true) Sys.sleep(1);'));
  const { code, stdout, stderr } = await sandbox.haft(project, ['plugins', 'list', '--timeout', '4']);
  expect(code).toBe(1);
  expect(stdout).toMatch(/class Lark.*class zoo\.cats\.Lion/s);
  expect(stderr).toContain('plugins/corrupt.n could not be loaded: Invalid module');
  expect(stderr).toContain('plugins/throws.n could not be loaded: no licence');
  expect(stderr).toContain('plugins/exits.n ended its process with exit code 0');
  expect(stderr).toContain('plugins/hangs.n did not finish in 4 s');
});

test('a new plugin runs around builds only while it is enabled', async ({ sandbox }) => {
  sandbox.installHaxe('4.2.5');
  const project = sandbox.project(appFiles('4.2.5'));
  await sandbox.haftOk(project, ['plugins', 'new', 'Stamp']);
  expect((await sandbox.haft(project, ['plugins', 'new', 'Stamp'])).stderr).toContain('already exists');
  await buildPlugin(sandbox, project, 'idle', onLoad('sys.io.File.saveContent("loaded", "");'));
  const build = () => sandbox.haft(project, ['build']);
  expect(linesOf(await build())).toEqual(['Compiled by Haxe 4.2.5']);

  await sandbox.haftOk(project, ['plugins', 'enable', 'Stamp', '--module', 'Stamp.n']);
  const around = ['Stamp: building build.hxml with Haxe 4.2.5', 'Compiled by Haxe 4.2.5', 'Stamp: the build succeeded'];
  expect(linesOf(await build())).toEqual(around);
  expect(existsSync(join(project, 'loaded'))).toBe(false);

  writeFiles(project, { 'plugins/Stamp.n': 'damaged' });
  expect(await build()).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('plugins/Stamp.n could not be loaded'),
  });
  await sandbox.haftOk(project, ['build', 'plugins/Stamp.hxml']);
  writeFiles(project, { 'src/Main.hx': 'nonsense' });
  expect(await build()).toMatchObject({ code: 1, stdout: expect.stringContaining('Stamp: the build failed') });
  await sandbox.haftOk(project, ['plugins', 'disable', 'Stamp']);
  expect((await build()).stdout).not.toContain('Stamp');
});
