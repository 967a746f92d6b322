import { describe, expect } from 'vitest';
import { createSample } from '../demo/sample';
import { commit, read } from '../support/files';
import { projectOfTwo, serveTinyTools } from '../support/locks';
import { blocksOf, runExamples } from '../support/manual';
import { appFiles, libraryFiles, mainClass } from '../support/samples';
import { isWindows, test } from '../support/test';

describe.skipIf(isWindows)('the examples run as they are written', () => {
  test('in the README', async ({ sandbox }) => {
    await sandbox.mirror.publish({ name: 'tink_core', version: '2.1.0' });
    expect(await runExamples(sandbox, 'README.md', sandbox.home)).toContain('Hello from Haxe 4.3.6');
  });

  test('on libraries', async ({ sandbox }) => {
    for (const version of ['2.1.0', '2.1.1']) await sandbox.mirror.publish({ name: 'tink_core', version });
    sandbox.project(libraryFiles({ name: 'mylib', version: '0.1.0' }), 'mylib');
    const project = sandbox.project(appFiles('4.3.6'));
    expect(await runExamples(sandbox, 'docs/libraries.md', project)).toContain('Deleted 2 entries');
    expect(read(project, 'haxe_libraries', 'tink_core.hxml')).toContain('tink_core#2.1.1');
  });

  test('on the lock', async ({ sandbox }) => {
    serveTinyTools(sandbox);
    const output = await runExamples(sandbox, 'docs/lock.md', await projectOfTwo(sandbox));
    expect(output).toMatch(/haft.lock, with 2 libraries.*Restored libraries.tgz/s);
  });

  test('on projects', async ({ sandbox }) => {
    sandbox.mirror.repository('github.com/HaxeFlixel/flixel-demos').commit({ 'haxelib.json': '{}' });
    expect(await runExamples(sandbox, 'docs/projects.md', sandbox.home)).toMatch(/flixel-demos +Library/);
  });

  test('on the graph', async ({ sandbox }) => {
    const { game } = await createSample(sandbox);
    commit(game, 'Use chime');
    expect(await runExamples(sandbox, 'docs/graph.md', game)).toContain('| signals | upgrade | 1.15.0 → 1.16.1 |');
  });

  test('on code help', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const main = '\n'.repeat(9) + mainClass('Sys.println(1);');
    const project = sandbox.project({ ...appFiles('4.3.6'), 'src/Main.hx': main });
    expect(await runExamples(sandbox, 'docs/code.md', project, main)).toMatch(/^println\t.*^println\t/ms);
  });

  test('on plugins', async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const project = sandbox.project(appFiles('4.3.6'));
    expect(await runExamples(sandbox, 'docs/plugins.md', project)).toContain('Stamp: the build succeeded');
  });

  test('on terminals', async ({ sandbox }) => {
    sandbox.installHaxe('4.2.5', '4.3.6');
    const [script] = blocksOf('docs/terminal.md', 'haxe');
    const project = sandbox.project({ ...appFiles('4.3.6'), 'tools/Release.hx': script });
    expect(await runExamples(sandbox, 'docs/terminal.md', project)).toMatch(/^4\.3\.6\nCompiled by Haxe 4\.2\.5$/m);
    expect((await sandbox.haftOk(project, ['tools.Release', '1.2.0'])).stdout).toBe('hello 1.2.0\n');
  });

  test('on moving from hmm', async ({ sandbox }) => {
    await sandbox.mirror.publish({ name: 'format', version: '3.5.0' });
    const project = sandbox.project({
      ...appFiles('', ['format']),
      '.haxerc': null,
      'hmm.json': JSON.stringify({ dependencies: [{ name: 'format', type: 'haxelib', version: '3.5.0' }] }),
    });
    expect(await runExamples(sandbox, 'docs/migrating.md', project)).toContain('uses format 3.5.0');
  });
});
