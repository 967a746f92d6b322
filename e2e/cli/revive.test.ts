import { existsSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import type { Plan } from '../../shared/contract/libraries';
import { git, read, readTree, writeFiles } from '../support/files';
import { pinsOf } from '../support/libraries';
import { commitOn, leftOn, oldGame, printing, publishHistory } from '../support/old-projects';
import { haxerc, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

async function revive(sandbox: Sandbox, project: string, ...args: string[]) {
  const { code, stdout, stderr } = await sandbox.haft(project, ['revive', '--json', ...args]);
  const plan: Plan = JSON.parse(stdout);
  return { code, stderr, plan, attempts: plan.revival?.attempts ?? [] };
}

const built = async (sandbox: Sandbox, project: string) => (await sandbox.haftOk(project, ['build'])).stdout;
const isClean = (project: string) => git(project, 'status', '--porcelain', '--ignored') === '';

describe('going back in time', () => {
  test('import takes the compiler and all libraries of a day, and says so', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const project = sandbox.project(oldGame);
    const { stdout } = await sandbox.haftOk(project, ['import', '--before', '2022-10-01']);
    expect(stdout).toMatch(/Haxe .*4\.2\.5 .*the newest on 2022-10-01/);
    expect(stdout).toMatch(/engine +1\.5\.0 .*for widgets; a guess: the newest on 2022-10-01/);
    expect(await built(sandbox, project)).toContain('widgets 1.0.0 on engine 1.5.0');
  });

  test('add and update go to a release or a commit of that day, forwards and back', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const project = sandbox.project({ '.haxerc': haxerc('4.3.6'), ...printing('-lib engine', 'Engine.brief()') });
    await sandbox.haftOk(project, ['add', 'gh:o/engine', '--before', '2022-06-01']);
    expect(await built(sandbox, project)).toContain('engine 1.5.0');
    await sandbox.haftOk(project, ['add', 'widgets']);
    await sandbox.haftOk(project, ['update', '--before', '2022-05-31']);
    expect(pinsOf(project)['widgets.hxml']).toContain('widgets#1.0.0');
    expect(read(project, '.haxerc')).toContain('4.2.5');
    expect((await sandbox.haft(project, ['build'])).stderr).toContain('has no field brief');
    await sandbox.haftOk(project, ['update', 'engine', '--before', '2022-08-01']);
    expect(await built(sandbox, project)).toContain('engine 1.5.0');
  });

  test('a day that is none, or is before the first release, is refused', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const project = sandbox.project({ '.haxerc': haxerc('4.3.6') });
    expect((await sandbox.haft(project, ['add', 'engine', '--before', '2022-02-30'])).stderr).toContain('YYYY-MM-DD');
    const early = await sandbox.haft(project, ['add', 'engine', '--before', '2019-01-01']);
    expect([early.code, early.stderr]).toEqual([1, expect.stringContaining('Its first is from 2020-06-01')]);
    expect(pinsOf(project)).toEqual({});
  });

  test("a README's `haxelib git` means the repository as it was when the code last changed", async ({ sandbox }) => {
    await publishHistory(sandbox);
    const readme = 'Run `haxelib git engine https://github.com/o/engine` first.';
    const project = leftOn(sandbox, '2022-08-01', {
      ...printing('-lib engine', 'Engine.brief()'),
      'README.md': readme,
    });
    commitOn('2025-01-01', project, { LICENSE: 'MIT' });
    const { stdout, stderr } = await sandbox.haftOk(project, ['import']);
    expect(stdout).toContain('from README.md, as it was on 2022-08-01');
    expect(stderr).toContain('haft revive');
    expect(await built(sandbox, project)).toContain('engine 1.5.0');
  });
});

describe('haft revive', () => {
  test.for([
    ['the releases of its day', '2022-10-01', oldGame, 'engine 1.5.0', 1],
    ['an author who had not updated for years', '2025-03-01', oldGame, 'engine 1.5.0', 2],
    ['a commit that no release has', '2022-08-01', printing('-lib engine', 'Engine.brief()'), 'engine 1.5.0', 2],
    ['two series back', '2025-03-01', printing('-lib engine', 'Engine.first()'), 'engine 1.0.0', 5],
    ['code that is newer than its date', '2022-10-01', printing('-lib engine', 'Engine.fresh()'), 'engine 2.0.0', 4],
    ['the syntax of a later Haxe', '2021-01-01', printing('', 'Sys.getEnv("NONE") ?? "built"'), 'built', 2],
    ['an earlier Haxe', '2025-01-01', printing('', '#if (haxe_ver >= 4.3) gone #else "built" #end'), 'built', 2],
    [
      'a version that the build file names',
      '2025-01-01',
      printing('-lib engine:1.0.0\n-lib widgets', 'Widgets.draw()'),
      'on engine 1.0.0',
      2,
    ],
  ] as const)('finds %s', async ([, day, files, output, mostAttempts], { sandbox }) => {
    await publishHistory(sandbox);
    const project = leftOn(sandbox, day, files);
    const { code, plan, attempts } = await revive(sandbox, project);
    expect([code, plan.revival?.isProven]).toEqual([0, true]);
    expect(attempts.length).toBeLessThanOrEqual(mostAttempts);
    expect([plan.haxe, ...plan.changes].filter((change) => !change?.reason)).toEqual([]);
    expect(await built(sandbox, project)).toContain(output);
  });

  test("outside git, the files' dates tell the time", async ({ sandbox }) => {
    await publishHistory(sandbox);
    const project = sandbox.project(oldGame);
    utimesSync(join(project, 'Main.hx'), new Date('2022-10-01'), new Date('2022-10-01'));
    expect((await revive(sandbox, project)).attempts).toMatchObject([{ haxe: '4.2.5', state: 'succeeded' }]);
  });

  test('wrong pins are mended with their lock and their own lines, as one change; good ones are left alone', async ({
    sandbox,
  }) => {
    await publishHistory(sandbox);
    await sandbox.mirror.publish({ name: 'tool', version: '9.0.0', day: '2025-01-01' });
    const project = leftOn(sandbox, '2022-10-01', oldGame);
    for (const args of [['import'], ['add', 'tool'], ['lock']]) await sandbox.haftOk(project, args);
    writeFiles(project, { 'haxe_libraries/engine.hxml': `${pinsOf(project)['engine.hxml']}\n-D mine\n` });
    const before = [pinsOf(project), read(project, 'haft.lock')];

    await revive(sandbox, project);
    expect(pinsOf(project)).toMatchObject({
      'engine.hxml': expect.stringMatching(/1\.5\.0.*-D mine/s),
      'tool.hxml': expect.stringContaining('9.0.0'),
    });
    await sandbox.haftOk(project, ['download', '--locked']);
    const again = await revive(sandbox, project);
    expect([again.attempts.length, again.plan.changes, again.plan.haxe]).toEqual([1, [], null]);
    await sandbox.haftOk(project, ['undo']);
    expect([pinsOf(project), read(project, 'haft.lock')]).toEqual(before);
  });

  test('a pin whose two lines name different versions is made whole', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const pin = pinText('engine', '1.5.0').replace('}/engine/1.5.0', '}/engine/1.0.0');
    const files = {
      '.haxerc': haxerc('4.3.6'),
      'haxe_libraries/engine.hxml': pin,
      ...printing('-lib engine', 'Engine.old()'),
    };
    const project = leftOn(sandbox, '2022-10-01', files);
    await revive(sandbox, project);
    expect(await built(sandbox, project)).toContain('engine 1.5.0');
  });

  test("a link stays, and a fork never gives way to the registry's library", async ({ sandbox }) => {
    await publishHistory(sandbox);
    sandbox.mirror
      .repository('github.com/fork/engine')
      .commit({ 'haxelib.json': '{"name":"engine"}', 'Engine.hx': 'class Engine {}' });
    const project = leftOn(sandbox, '2022-10-01', { '.haxerc': haxerc('4.3.6'), ...oldGame });
    await sandbox.haftOk(project, ['add', 'gh:fork/engine', 'widgets']);
    const forked = pinsOf(project);
    expect([(await revive(sandbox, project)).code, pinsOf(project)]).toEqual([1, forked]);

    const copy = sandbox.project(
      { 'Engine.hx': 'class Engine { public static function old() return "mine"; }' },
      'copy',
    );
    await sandbox.haftOk(project, ['link', 'engine', copy]);
    await revive(sandbox, project);
    expect(await built(sandbox, project)).toContain('widgets 1.0.0 on mine');
  });

  test('an error that no version cures ends the search at once, with nothing changed', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const project = leftOn(sandbox, '2022-10-01', printing('-lib engine', 'Engine.old() + misspelt'));
    const { code, stderr, attempts } = await revive(sandbox, project);
    expect([code, attempts.length, isClean(project)]).toEqual([1, 1, true]);
    expect(stderr).toMatch(/got furthest: Main\.hx:3.*misspelt/);
  });

  test('only the winner runs its commands, and not in a dry run; no trial leaves output', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const mark = join(sandbox.root, 'ran');
    const hxml = `-lib engine\n-main Main\n-neko out.n\n--cmd echo x >> "${mark}"\n`;
    const project = leftOn(sandbox, '2025-03-01', { 'build.hxml': hxml, 'Main.hx': mainClass('Engine.old();') });
    const dry = await revive(sandbox, project, '--dry-run');
    expect([dry.plan.revival?.isProven, existsSync(mark), isClean(project)]).toEqual([false, false, true]);
    await revive(sandbox, project);
    expect([read(mark).trim(), existsSync(join(project, 'out.n'))]).toEqual(['x', false]);
  });

  test('Ctrl+C changes nothing, and the next attempt was being downloaded meanwhile', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const stall = 'class Stall { static function wait() while (true) Sys.sleep(0.05); }';
    const files = {
      '.haxerc': haxerc('4.3.6'),
      'haxe_libraries/engine.hxml': pinText('engine', '2.0.0'),
      'Stall.hx': stall,
    };
    const project = leftOn(sandbox, '2022-10-01', { ...files, ...printing('-lib engine\n--macro Stall.wait()', '1') });
    const running = sandbox.startHaft(project, ['revive']);
    await expect.poll(() => sandbox.mirror.asked('engine-1,5,0').length, { timeout: 20_000 }).toBeGreaterThan(0);
    running.child.kill('SIGINT');
    expect([(await running.finished).code, isClean(project)]).toEqual([130, true]);
  });
});

describe('finding the project', () => {
  const main = mainClass('Sys.println("built");');
  test.for([
    ['paths from its own folder', { 'game/build.hxml': '-cp src\n-main Main\n--interp', 'game/src/Main.hx': main }],
    ['paths from the root', { 'make/node.hxml': '-cp src\n-main Main\n--interp', 'src/Main.hx': main }],
    ['only its main class to go by', { 'make/node.hxml': '-main Main\n--interp', 'Main.hx': main }],
    [
      'documentation and a setup file above it',
      {
        'api.hxml': 'Main\n-xml api.xml',
        'deps.hxml': '--cmd haxelib list',
        'a/b/game.hxml': '-main Main\n--interp',
        'a/Main.hx': main,
      },
    ],
    [
      'tests beside it',
      { 'a/tests/build.hxml': '-main Gone\n--interp', 'b/c/build.hxml': '-main Main\n--interp', 'b/c/Main.hx': main },
    ],
  ] as const)('a build file in a subfolder, with %s', async ([, files], { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    expect(await built(sandbox, sandbox.project({ '.haxerc': haxerc('4.3.6'), ...files }))).toContain('built');
  });

  test.for([
    ['khafile.js', 'is a Kha project'],
    ['ceramic.yml', 'is a Ceramic project'],
  ])('%s is named for what it is, and nothing is written', async ([file, words], { sandbox }) => {
    const files = { [file]: '', 'build/project-html5.hxml': '-main Main\n-js kha.js' };
    const project = sandbox.project(files);
    for (const command of ['build', 'revive', 'import'])
      expect((await sandbox.haft(project, [command])).stderr).toContain(words);
    expect(readTree(project)).toEqual(files);
  });

  test('an import from above goes into the project that has a list, and a clone leads there', async ({ sandbox }) => {
    await publishHistory(sandbox);
    const hmm = JSON.stringify({ dependencies: [{ name: 'engine', type: 'haxelib', version: '1.0.0' }] });
    sandbox.mirror
      .repository('github.com/o/jam')
      .commit({ 'game/hmm.json': hmm, 'game/build.hxml': '-lib engine\n-main Main\n--interp' });
    expect((await sandbox.haftOk(sandbox.home, ['clone', 'o/jam'])).stderr).toMatch(/cd jam.game/);
    await sandbox.haftOk(join(sandbox.home, 'jam'), ['import']);
    expect(pinsOf(join(sandbox.home, 'jam', 'game'))['engine.hxml']).toContain('engine#1.0.0');
  });
});
