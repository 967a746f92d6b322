import { chmodSync, existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Exported } from '../../shared/contract/release';
import { pinStandIn } from '../support/builds';
import type { Files } from '../support/files';
import { read, readTree, writeFiles } from '../support/files';
import { version } from '../support/libraries';
import { readZip } from '../support/releases';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

function game(sandbox: Sandbox, files: Files): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'src/Main.hx': mainClass('#if debug trace("cheats"); #end trace("game");'),
    ...files,
  });
}

async function exported(sandbox: Sandbox, project: string, args: string[] = []) {
  const result: Exported = JSON.parse((await sandbox.haftOk(project, ['export', '--json', ...args])).stdout);
  const zip = await readZip(result.file);
  expect(result.files.map(({ path }) => path)).toEqual(Object.keys(zip));
  return { ...result, zip, names: Object.keys(zip).filter((name) => name !== 'licenses/haxe.txt') };
}

test('a page in the root gets what it loads, the licences, and nothing else', async ({ sandbox }) => {
  await sandbox.mirror.publish({
    name: 'used',
    version,
    dependencies: { below: '' },
    files: { 'LICENSE.md': 'By Ann' },
  });
  for (const name of ['below', 'unused']) await sandbox.mirror.publish({ name, version });
  const loads =
    'for (n in 0...Std.random(9)) trace("levels/" + n + ".json"); trace("hero é.png", "data.txt", "key.pem", "haft.json");';
  const project = game(sandbox, {
    'build.hxml':
      '-cp src\n-lib used\n-main Main\n-js bin/game.js\n-debug\n-D source_map\n-resource data.txt\n--cmd node bin/game.js',
    'src/Main.hx': mainClass(`#if debug trace("cheats"); #end ${loads}`),
    'index.html':
      '\ufeff<link href=/css/a.css rel=stylesheet><!-- <img src="old.png"> --><img src="gone.png"><script src="bin/game.js?v=2"></script>',
    'css/a.css': 'a { background: url(../img/a%20b.png) } /* url(../old.png) */',
    'levels/1.json': '{ "tiles": "../img/tiles.png" }',
    'key.pem': `-----BEGIN ${'PRIVATE'} KEY-----\nAAAA`,
    'haft.json': '{}',
    ...Object.fromEntries(
      [
        'img/a b.png',
        'img/tiles.png',
        'hero é.png',
        'old.png',
        'data.txt',
        'levels/notes.txt',
        '.env',
        'bin/game.js',
        'bin/game.js.map',
      ].map((name) => [name, 'mine']),
    ),
  });
  await sandbox.haftOk(project, ['add', 'used', 'unused']);
  const { names, zip, warnings, file } = await exported(sandbox, project);
  expect(names).toEqual([
    'bin/game.js',
    'css/a.css',
    'hero é.png',
    'img/a b.png',
    'img/tiles.png',
    'index.html',
    'levels/1.json',
    'licenses/below.txt',
    'licenses/used.txt',
  ]);
  expect(zip['bin/game.js']?.text).not.toMatch(/cheats|sourceMappingURL|^mine/);
  expect(zip['index.html']?.text).toContain('href=css/a.css');
  expect(zip['licenses/used.txt']?.text).toContain('By Ann');
  expect(zip['licenses/haxe.txt']?.text).toContain('Permission is hereby granted');
  expect(warnings.join()).toMatch(/gone\.png.*key\.pem.*below has no licence file/);
  expect(readTree(join(project, 'bin'))).toEqual({ 'game.js': 'mine', 'game.js.map': 'mine' });
  const first = readFileSync(file);
  await exported(sandbox, project);
  expect(readFileSync(file).equals(first)).toBe(true);
});

test('a page in a folder of its own moves to the top, and a script without one gets one', async ({ sandbox }) => {
  const project = game(sandbox, {
    'build.hxml': '-cp src\n-main Main\n-js out/game.js',
    'src/Main.hx': mainClass('js.Browser.document.title = "game";'),
    'www/index.html': '<script src="../out/game.js"></script>',
    'www/sounds/a.ogg': '',
    'www/notes.txt': '',
  });
  const moved = await exported(sandbox, project);
  expect(moved.names).toEqual(['index.html', 'out/game.js', 'sounds/a.ogg']);
  expect(moved.zip['index.html']?.text).toBe('<script src="out/game.js"></script>');
  rmSync(join(project, 'www'), { recursive: true });
  const made = await exported(sandbox, project);
  expect([made.names, made.zip['index.html']?.text]).toEqual([
    ['game.js', 'index.html'],
    expect.stringContaining('src="game.js"'),
  ]);
});

test('a configuration adds files and a step before, and programs keep their mode', async ({ sandbox }) => {
  const shipped = {
    file: 'build.hxml',
    target: 'neko',
    debug: true,
    export: { before: 'echo made > made.txt', files: ['made.txt', 'start.sh', 'data/*.csv'] },
  };
  const project = game(sandbox, {
    'build.hxml': '-cp src\n-main Main\n--each\n-js bin/game.js\n--next\n-neko bin/game.n\n--cmd neko bin/game.n > ran',
    'haft.json': JSON.stringify({ configurations: { shipped } }),
    ...{ 'start.sh': '', 'data/a.csv': '', 'data/b.txt': '' },
  });
  chmodSync(join(project, 'start.sh'), 0o755);
  const { names, zip } = await exported(sandbox, project, ['--config', 'shipped', '--out', 'new/game.zip']);
  expect(names).toEqual(['data/a.csv', 'game.n', 'made.txt', 'start.sh']);
  expect([zip['start.sh']?.mode, zip['made.txt']?.mode]).toEqual([0o755, 0o644]);
  expect(zip['game.n']?.text).not.toContain('cheats');
  expect(['ran', 'bin'].filter((name) => existsSync(join(project, name)))).toEqual([]);
});

test("for Lime it is the target's output folder, from -final", async ({ sandbox }) => {
  const project = game(sandbox, {
    'Project.xml': '<project><app main="Main" path="Export"/><source path="src"/></project>',
  });
  await pinStandIn(sandbox, project, 'lime', undefined, { 'NOTICE.md': 'It bundles howler' });
  await pinStandIn(sandbox, project, 'openfl');
  const { names, zip } = await exported(sandbox, project, ['--target', 'html5 -debug']);
  expect(names).toEqual(['game.js', 'index.html', 'licenses/lime.txt', 'licenses/openfl.txt']);
  expect(zip['licenses/lime.txt']?.text).toContain('howler');
  expect(read(project, 'calls')).toMatch(/^build Project.xml html5 .*-final/);
  expect(read(project, 'calls')).not.toContain('-debug');
});

test('a failure leaves the last zip, and no other file is overwritten', async ({ sandbox }) => {
  const project = game(sandbox, {
    'build.hxml': '-cp src\n-main Main\n-neko game.n',
    'run.hxml': '-cp src\n--run Main',
    'проект é-neko.zip': 'mine',
  });
  const refusal = async (...args: string[]) => {
    const { code, stderr } = await sandbox.haft(project, ['export', ...args]);
    expect(code).toBe(1);
    return stderr;
  };
  expect(await refusal()).toContain('Haft did not make it');
  expect(await refusal('--out', 'build.hxml')).toContain('not the name of a zip');
  expect(await refusal('run.hxml')).toContain('makes no program');
  writeFiles(project, { 'src/Main.hx': mainClass('nothing();') });
  expect(await refusal('--out', 'проект é-neko.zip')).toContain('failed: Unknown identifier');
  expect(read(project, 'проект é-neko.zip')).toBe('mine');
});
