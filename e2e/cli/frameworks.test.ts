import { chmodSync, existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { describe, expect } from 'vitest';
import { pinStandIn, realCompilers, stubCompiler, wordApp } from '../support/builds';
import { read, writeFiles } from '../support/files';
import { haxerc, mainClass, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';

const limeProject =
  '<project>\n<app main="Main" path="Export" />\n<source path="src" />\n<assets path="art" />\n</project>';

describe.for(realCompilers)('on Haxe %s', (version) => {
  test('Lime sees the pins from its own folder, and its hxml follows them', async ({ sandbox }) => {
    sandbox.installHaxe(version);
    const project = sandbox.project(wordApp(version, { 'Project.xml': limeProject, 'build.hxml': null }));
    await pinStandIn(sandbox, project, 'lime');
    const buildWithOpenfl = async (release: string) => {
      await sandbox.mirror.publish({ name: 'openfl', version: release });
      writeFiles(project, { 'haxe_libraries/openfl.hxml': pinText('openfl', release) });
      await sandbox.haftOk(join(project, 'src'), ['build']);
      return read(project, 'Project.xml.hxml');
    };
    expect(await buildWithOpenfl('1.0.0')).toContain(join(sandbox.cache, 'openfl', '1.0.0'));
    expect(read(project, 'Export/html5/bin/game.js')).toContain('first');
    await sandbox.haftOk(project, ['build']);
    expect(read(project, 'calls').match(/display/g)).toHaveLength(1);
    expect(await buildWithOpenfl('2.0.0')).toContain(join(sandbox.cache, 'openfl', '2.0.0'));
    await sandbox.haftOk(project, ['build', '--target', 'electron']);
    expect(read(project, 'Project.xml.hxml')).toContain('electron/bin');
    writeFiles(project, { 'Project.xml': `${limeProject}\n` });
    await sandbox.haftOk(project, ['build', '--target', 'electron']);
    expect(read(project, 'calls').match(/display/g)).toHaveLength(4);
  });
});

test.for([
  [
    'lime',
    'game.lime',
    [
      'build game.lime neko -debug -nocolor',
      'run game.lime neko -debug -nocolor -args x',
      'update game.lime html5 -nocolor',
      'clean game.lime html5 -nocolor',
    ],
  ],
  [
    'flow',
    'project.flow',
    [
      'build web --project project.flow --debug',
      'launch web --project project.flow --debug x',
      'clean web --project project.flow',
    ],
  ],
] as const)('%s is built, run, updated and cleaned', async ([name, file, calls], { sandbox }) => {
  sandbox.installHaxe('4.3.6');
  sandbox.env.NO_COLOR = '1';
  const project = sandbox.project(
    wordApp('4.3.6', { [file]: limeProject, 'haxe_libraries/openfl.hxml': '-cp ${SCOPE_DIR}/src' }),
  );
  expect((await sandbox.haft(project, ['build'])).stderr).toContain(`haft add ${name}`);
  await pinStandIn(sandbox, project, name);
  await sandbox.haftOk(project, ['run', '--debug', '--target', name === 'lime' ? 'neko' : 'web', '--', 'x']);
  expect((await sandbox.haft(project, ['build', '--update'])).code).toBe(name === 'lime' ? 0 : 1);
  await sandbox.haftOk(project, ['build', '--clean']);
  expect(read(project, 'calls').match(/^(?!display|info).+/gm)).toEqual(calls);
  expect(read(project, `${file}.hxml`)).toContain('-main Main');

  const { output } = sandbox.startHaft(project, ['watch']);
  await expect.poll(() => output.stderr).toContain('Build succeeded');
  writeFiles(project, { [name === 'lime' ? 'art/a.png' : 'assets/a.png']: 'x' });
  await expect.poll(() => output.stderr).toMatch(/a\.png changed[\s\S]*Build succeeded/);
  writeFiles(project, { 'src/Main.hx': mainClass('nope();') });
  await expect.poll(() => output.stderr).toMatch(/Main\.hx:3.*nope[\s\S]*Build failed/);
});

describe.skipIf(isWindows)('native builds', () => {
  test("a compiler's own haxelib calls reach the pins, past a decoy", async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const project = sandbox.project(wordApp('4.3.6', { 'out/keep': '' }));
    await pinStandIn(sandbox, project, 'lime');
    const compiler = stubCompiler(join(sandbox.home, 'stub'), 'cd out && exec haxelib run lime clean x y');
    const decoy = writeFiles(join(sandbox.home, 'decoy'), { haxelib: '#!/bin/sh\nexit 9' });
    chmodSync(join(decoy, 'haxelib'), 0o755);
    writeFiles(project, { '.haxerc': haxerc(compiler) });
    await sandbox.haftOk(project, ['build'], { env: { PATH: decoy + delimiter + sandbox.env.PATH } });
    expect(read(project, 'out', 'calls')).toBe('clean x y\n');
  });

  test('hxcpp from git is offered its missing step, and its prompt is never reached', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const project = sandbox.project(wordApp('4.3.6', { 'build.hxml': '-cp src\n-main Main\n-cpp out' }));
    const root = await pinStandIn(
      sandbox,
      project,
      'hxcpp',
      mainClass('if (!sys.FileSystem.exists("hxcpp.n")) { Sys.println("Rebuild? [y/n]"); Sys.stdin().readLine(); }'),
      { 'tools/hxcpp/compile.hxml': '-main Main\n-neko ../../hxcpp.n', 'tools/hxcpp/Main.hx': mainClass('') },
    );
    const refused = await sandbox.haft(project, ['build', '--ignore-scripts']);
    expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('allow the script')]);
    const allowed = await sandbox.haftOk(project, ['build']);
    expect(existsSync(join(root, 'hxcpp.n'))).toBe(true);
    expect(refused.stdout + allowed.stdout).not.toContain('Rebuild?');
  });
});
