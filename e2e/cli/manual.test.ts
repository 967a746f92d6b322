import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect } from 'vitest';
import { walk } from '../../electron/engine/system/walk';
import { createSample } from '../demo/sample';
import { commit, read } from '../support/files';
import { projectOfTwo, serveTinyTools } from '../support/locks';
import { blocksOf, runExamples } from '../support/manual';
import { leftOn, oldGame, publishHistory } from '../support/old-projects';
import { clientAndServer } from '../support/parts';
import { checkout } from '../support/places';
import { appFiles, libraryFiles, mainClass } from '../support/samples';
import { isWindows, test } from '../support/test';

/** As much of Heaps as its template uses. */
const heapsStandIn = {
  'src/hxd/App.hx':
    'package hxd; class App { var s2d:Dynamic; var engine:Dynamic; function new() {} function init() {} function update(_:Float) {} }',
  'src/h2d/Bitmap.hx':
    'package h2d; extern class Bitmap implements Dynamic<Dynamic> { function new(a:Dynamic, b:Dynamic); }',
  'src/h2d/Text.hx': 'package h2d; typedef Text = Bitmap;',
  ...Object.fromEntries(
    Object.entries({
      'hxd.Res': 'initEmbed',
      'hxd.Key': 'isDown MOUSE_LEFT',
      'hxd.Math': 'lerp',
      'h2d.Tile': 'fromColor',
      'hxd.res.DefaultFont': 'get',
    }).map(([type, fields]) => [
      `src/${type.replaceAll('.', '/')}.hx`,
      `package ${type.replace(/\.(\w+)$/, '; extern class $1')} { ${fields.replace(/\w+/g, 'static var $&:Dynamic;')} }`,
    ]),
  ),
};

describe.skipIf(isWindows)('the examples run as they are written', () => {
  test('in the README', async ({ sandbox }) => {
    await sandbox.mirror.publish({ name: 'tink_core', version: '2.1.0' });
    expect(await runExamples(sandbox, 'README.md', sandbox.home)).toContain('Hello from Haxe 4.3.6');
  });

  test('on libraries', async ({ sandbox }) => {
    for (const version of ['2.1.0', '2.1.1']) await sandbox.mirror.publish({ name: 'tink_core', version });
    sandbox.project(libraryFiles({ name: 'mylib', version: '0.1.0' }), 'mylib');
    const project = sandbox.project(appFiles('4.3.6'));
    expect(await runExamples(sandbox, 'docs/reference/libraries.md', project)).toContain('Deleted 2 entries');
    expect(read(project, 'haxe_libraries', 'tink_core.hxml')).toContain('tink_core#2.1.1');
  });

  test('on the lock', async ({ sandbox }) => {
    serveTinyTools(sandbox);
    const output = await runExamples(sandbox, 'docs/reference/lock.md', await projectOfTwo(sandbox));
    expect(output).toMatch(/haft.lock, with 2 libraries.*Restored libraries.tgz/s);
  });

  test('on projects', async ({ sandbox }) => {
    sandbox.mirror.repository('github.com/HaxeFlixel/flixel-demos').commit({ 'haxelib.json': '{}' });
    expect(await runExamples(sandbox, 'docs/reference/projects.md', sandbox.home)).toMatch(/flixel-demos +Library/);
  });

  test('on the graph', async ({ sandbox }) => {
    const { game } = await createSample(sandbox);
    commit(game, 'Use chime');
    expect(await runExamples(sandbox, 'docs/reference/graph.md', game)).toContain(
      '| signals | upgrade | 1.15.0 → 1.16.1 |',
    );
  });

  test('on code help', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const main = '\n'.repeat(9) + mainClass('Sys.println(1);');
    const project = sandbox.project({ ...appFiles('4.3.6'), 'src/Main.hx': main });
    expect(await runExamples(sandbox, 'docs/reference/code.md', project, main)).toMatch(/^println\t.*^println\t/ms);
  });

  test('on plugins', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const project = sandbox.project(appFiles('4.3.6'));
    expect(await runExamples(sandbox, 'docs/reference/plugins.md', project)).toContain('Stamp: the build succeeded');
  });

  test('on terminals', async ({ sandbox }) => {
    sandbox.installHaxe('4.2.5', '4.3.6');
    const [script] = blocksOf('docs/reference/terminal.md', 'haxe');
    const project = sandbox.project({ ...appFiles('4.3.6'), 'tools/Release.hx': script });
    expect(await runExamples(sandbox, 'docs/reference/terminal.md', project)).toMatch(
      /^4\.3\.6\nCompiled by Haxe 4\.2\.5$/m,
    );
    expect((await sandbox.haftOk(project, ['tools.Release', '1.2.0'])).stdout).toBe('hello 1.2.0\n');
  });

  test('on moving from hmm', async ({ sandbox }) => {
    await sandbox.mirror.publish({ name: 'format', version: '3.5.0' });
    const project = sandbox.project({
      ...appFiles('', ['format']),
      '.haxerc': null,
      'hmm.json': JSON.stringify({ dependencies: [{ name: 'format', type: 'haxelib', version: '3.5.0' }] }),
    });
    expect(await runExamples(sandbox, 'docs/guides/join-a-team.md', project)).toContain('uses format 3.5.0');
  });

  test('on reviving', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const old = leftOn(sandbox, '2025-03-01', oldGame, 'old');
    sandbox.mirror.repository('github.com/example/spring-jam').git('pull', '-q', old);
    expect(await runExamples(sandbox, 'docs/guides/revive-a-project.md', sandbox.home)).toContain('Build succeeded');
  });

  test('on a client and a server', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const page = 'docs/guides/client-and-server.md';
    const project = sandbox.project({ ...clientAndServer, 'haft.json': blocksOf(page, 'json')[0] ?? '' });
    expect(await runExamples(sandbox, page, project)).toMatch(/\[client] Build succeeded/);
  });

  test('on getting started', async ({ sandbox }) => {
    await sandbox.mirror.publish({ name: 'heaps', version: '2.1.0', files: heapsStandIn });
    const printed = await runExamples(sandbox, 'docs/getting-started.md', sandbox.home);
    expect(printed).toMatch(/Build succeeded.*Preview at http.*127\.0\.0\.1/s);
  });
});

test('every link of the manual leads somewhere', () => {
  const pages = [
    join(checkout, 'README.md'),
    ...walk(join(checkout, 'docs'), { enters: () => true, takes: (name) => name.endsWith('.md') }).files,
  ];
  const anchorsOf = (file: string) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title = '']) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const dead = pages.flatMap((page) =>
    [...read(page).matchAll(/]\((?!http)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return existsSync(file) && (!anchor || anchorsOf(file).includes(anchor)) ? [] : `${page}: ${link}`;
    }),
  );
  expect(dead).toEqual([]);
});
