import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { LoggedCell } from '../../electron/engine/release/test';
import type { Files } from '../support/files';
import { read, readTree } from '../support/files';
import { version } from '../support/libraries';
import { smallUtest } from '../support/releases';
import { haxerc, libraryFiles, mainClass } from '../support/samples';
import type { RunOptions, Sandbox } from '../support/sandbox';
import { writeStubs } from '../support/shims';
import { test } from '../support/test';

const exit = (code: number) => `#if js js.Syntax.code("process.exit(${code})"); #else Sys.exit(${code}); #end`;

function suite(sandbox: Sandbox, body: string, files: Files = {}): string {
  sandbox.installHaxe('4.2.5', '4.3.6');
  return sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'tests.hxml': '\ufeff-cp src\r\n-main Main\r\n',
    'src/Main.hx': mainClass(body),
    ...files,
  });
}

async function run(sandbox: Sandbox, project: string, args: string[] = [], options: RunOptions = {}) {
  const { code, stdout, stderr } = await sandbox.haft(project, ['test', '--json', ...args], options);
  const cells: LoggedCell[] = JSON.parse(stdout || '[]');
  const outcomes = cells.map(({ target, state, cause }) => `${target} ${cause ?? state}`);
  return { code, stderr, cells, outcomes, logs: cells.map(({ log }) => log.map(({ text }) => text).join('\n')) };
}

test('each target is supplied, with each compiler, and the project stays as it was', async ({ sandbox }) => {
  const project = suite(
    sandbox,
    '#if js if (js.Browser.supported) js.Browser.document.title = ""; #end trace("by " + haxe.macro.Compiler.getDefine("haxe"));',
    { 'index.html': '' },
  );
  const before = readTree(project);
  const { code, cells, logs } = await run(sandbox, project, ['--haxe', '4.2.5,4.3.6', '--target', 'interp,neko,js']);
  expect(cells.map(({ file, haxe, target, state }) => `${file} ${haxe} ${target} ${state}`)).toEqual(
    ['4.2.5', '4.3.6'].flatMap((haxe) =>
      ['interp', 'neko', 'js'].map((target) => `tests.hxml ${haxe} ${target} passed`),
    ),
  );
  for (const [index, { haxe }] of cells.entries()) expect(logs[index]).toContain(`by ${haxe}`);
  expect([code, readTree(project)]).toEqual([0, before]);
  expect((await sandbox.haftOk(project, ['test'])).stdout).toMatch(/tests\.hxml +4\.3\.6 +interp +passed/);
});

test('"did not compile" is told from "failed", on the interpreter too', async ({ sandbox }) => {
  const project = suite(sandbox, `#if broken nothing(); #end ${exit(3)}`);
  const targets = ['--target', 'interp,js'];
  expect(await run(sandbox, project, targets)).toMatchObject({ code: 1, outcomes: ['interp test', 'js test'] });
  const broken = await run(sandbox, project, [...targets, '--extra', '-D broken']);
  expect(broken.outcomes).toEqual(['interp compile', 'js compile']);
  expect(broken.cells[0]?.problems[0]?.place).toMatchObject({ file: join(project, 'src', 'Main.hx'), line: 3 });
});

test('a file with targets is selected from, and a run in which nothing ran fails', async ({ sandbox }) => {
  const targets = ['-neko bin/t.n', '-swf bin/t.swf', '-cpp bin/cpp', '-lua bin/t.lua'];
  const project = suite(sandbox, '', {
    'tests.hxml': `-cp src\n-main Main\n--each\n${targets.join('\n--next\n')}`,
    'bin/t.n': 'mine',
  });
  const env = { PATH: writeStubs(join(sandbox.root, 'few'), { dirname: 'exec /usr/bin/dirname "$@"' }) };
  const all = await run(sandbox, project, [], { env });
  expect(all.outcomes).toEqual(['neko passed', 'swf skipped', 'cpp skipped', 'lua skipped']);
  expect(all.cells.map(({ reason }) => reason).join()).toMatch(/cannot run swf.*hxcpp.*needs lua/);
  expect([all.code, readTree(join(project, 'bin'))]).toEqual([0, { 't.n': 'mine' }]);
  const none = await run(sandbox, project, ['--target', 'swf,js']);
  expect(none).toMatchObject({
    code: 1,
    outcomes: ['swf skipped', 'js skipped'],
    stderr: expect.stringContaining('Nothing ran'),
  });
  expect((await run(sandbox, project, ['--target', 'nkeo'])).stderr).toContain('Did you mean neko?');
});

test("a file's own commands run each program once, and its output is put back", async ({ sandbox }) => {
  const project = suite(sandbox, `trace("ran"); #if js ${exit(1)} #end`, {
    'tests.hxml':
      '-cp src\n-main Main\n-neko bin/t.n\n--next\n-cp src\n-main Main\n-js bin/t.js\n--next\n--cmd cd bin\n--cmd neko t.n\n--cmd node t.js\n',
    'bin/t.n': 'mine',
  });
  const { outcomes, logs } = await run(sandbox, project, ['--haxe', '4.2.5,4.3.6']);
  expect(outcomes).toEqual(['neko passed', 'js test', 'neko passed', 'js test']);
  expect(logs.map((log) => log.match(/: ran$/gm)?.length)).toEqual([1, 1, 1, 1]);
  expect(readTree(join(project, 'bin'))).toEqual({ 't.n': 'mine' });
});

test('haft.json lists suites, and one that is broken or never ends does not stop the rest', async ({ sandbox }) => {
  const project = suite(
    sandbox,
    '#if loops while (true) Sys.sleep(0.1); #end if (Sys.args()[0] != Sys.getEnv("WORD")) throw "no";',
    {
      'haft.json': JSON.stringify({
        tests: ['words', 'loops', 'a/broken.hxml', 'unpinned.hxml'],
        configurations: {
          words: { file: 'tests.hxml', arguments: ['hi'], env: { WORD: 'hi' } },
          loops: { file: 'tests.hxml', target: 'neko', defines: ['loops'] },
        },
      }),
      'a/broken.hxml': 'absent.hxml',
      'unpinned.hxml': 'tests.hxml\n-lib absent',
    },
  );
  const { outcomes, cells } = await run(sandbox, project, ['--timeout', '6']);
  expect(outcomes).toEqual(['interp passed', 'neko timeout', 'interp setup', 'interp setup']);
  expect(cells[3]?.reason).toContain('-lib absent');
});

test('a failed assertion has its line, and an annotation, though the program exits with 0', async ({ sandbox }) => {
  await sandbox.mirror.publish(smallUtest);
  const project = suite(sandbox, 'utest.UTest.run([new Sums()]);');
  appendFileSync(
    join(project, 'src', 'Main.hx'),
    'class Sums extends utest.Test {\n\tfunction testSum() utest.Assert.same("100%", 2);\n}\n',
  );
  await sandbox.haftOk(project, ['add', 'utest', '--to', 'tests.hxml']);
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: project };
  const { code, cells, stderr } = await run(sandbox, project, ['--target', 'js'], { env });
  expect(cells[0]).toMatchObject({ state: 'failed', exitCode: 0, problems: [{ place: { line: 7 } }] });
  expect(stderr).toContain(
    '::error file=src/Main.hx,line=7,title=tests.hxml (js%2C Haxe 4.3.6)::Sums.testSum: expected 100%25 but it is 2\n',
  );
  expect(code).toBe(1);
});

test('the problems of a build are annotations only in GitHub Actions', async ({ sandbox }) => {
  const project = suite(sandbox, 'nothing();', { 'build.hxml': 'tests.hxml\n-js out.js' });
  const env = { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: sandbox.home };
  for (const args of [['build'], ['build', '--haxe', '4.2.5,4.3.6'], ['export']]) {
    const { stderr } = await sandbox.haft(project, args, { env });
    expect(stderr.match(/^::.*/gm)).toEqual([
      expect.stringMatching(/^::error file=проект é\/src\/Main\.hx,line=3,col=3,.*::Unknown identifier/),
    ]);
  }
  expect((await sandbox.haft(project, ['build'])).stderr).not.toContain('::');
});

test('cells that get in the way of each other through a file are run again alone', async ({ sandbox }) => {
  const project = suite(
    sandbox,
    `var first = !sys.FileSystem.exists("met");
		sys.FileSystem.createDirectory("here/" + #if neko "a" #else "b" #end);
		while (first && sys.FileSystem.readDirectory("here").length < 2) Sys.sleep(0.02);
		sys.io.File.saveContent("met", "");
		Sys.exit(#if neko first ? 1 : #end 0);`,
  );
  const { outcomes, cells } = await run(sandbox, project, ['--target', 'neko,interp', '--jobs', '2']);
  expect(outcomes).toEqual(['neko passed', 'interp passed']);
  expect(cells[0]?.reason).toContain('passed alone');
});

test('Ctrl+C ends the programs, and puts the output back', async ({ sandbox }) => {
  const project = suite(sandbox, 'Sys.println("begun"); Sys.stdout().flush(); Sys.sleep(600);', {
    'tests.hxml': '-cp src\n-main Main\n-neko t.n\n--cmd echo && neko t.n',
    't.n': 'mine',
  });
  const { child, output, finished } = sandbox.startHaft(project, ['test']);
  await expect.poll(() => output.stderr, { timeout: 30_000 }).toContain('begun');
  child.kill('SIGINT');
  expect([(await finished).code, read(project, 't.n')]).toEqual([130, 'mine']);
});

test('a linked library, the lock, a command and a folder with packages all reach a cell', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'locked', version });
  const linked = sandbox.project(libraryFiles({ name: 'near', version }), 'near');
  const project = suite(sandbox, 'trace(Near.describe() + Locked.describe() + js.Lib.require("word"));', {
    'tests.hxml': '-cp src\n-main Main\n-lib near\n-lib locked',
    'node_modules/word/index.js': 'module.exports = "!"',
    'haft.json': JSON.stringify({ configurations: { own: { command: 'haxe --version' } } }),
  });
  for (const words of [['add', 'locked'], ['link', linked], ['lock']]) await sandbox.haftOk(project, words);
  const lock = read(project, 'haft.lock');
  expect((await run(sandbox, project, ['--target', 'js', '--haxe', '4.2.5'])).logs[0]).toContain(
    'near 1.0.0locked 1.0.0!',
  );
  expect((await run(sandbox, project, ['--config', 'own', '--haxe', '4.2.5'])).logs[0]).toMatch(/^4\.2\.5$/m);
  expect(read(project, 'haft.lock')).toBe(lock);
});
