import { existsSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { realCompilers, stubCompiler, wordApp } from '../support/builds';
import { type Files, read, writeFiles } from '../support/files';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { isWindows, test } from '../support/test';

function app(sandbox: Sandbox, files: Files = {}, version = '4.3.6'): string {
  sandbox.installHaxe(version);
  return sandbox.project(wordApp(version, files));
}

const problemsOf = async (sandbox: Sandbox, cwd: string, ...args: string[]) =>
  JSON.parse((await sandbox.haft(cwd, [...args, '--json'])).stdout).problems;

test('default mode searches upwards and runs there; project mode runs one file from the root', async ({ sandbox }) => {
  const project = app(sandbox, {
    'demo/a.hxml': '--cmd echo a > ran.txt',
    'demo/b.hxml': '--cmd echo b > ran.txt',
    'demo/deep/project.xml': '<project><modelVersion>4</modelVersion></project>',
  });
  const deep = join(project, 'demo', 'deep');
  expect((await sandbox.haftOk(deep, ['mode'])).stdout).toBe(
    `default\nBuilds demo/a.hxml in ${join(project, 'demo')}\n`,
  );
  await sandbox.haftOk(deep, ['build']);
  expect(read(project, 'demo', 'ran.txt')).toContain('a');

  await sandbox.haftOk(deep, ['mode', 'project', '../b.hxml']);
  await sandbox.haftOk(deep, ['build']);
  expect(read(project, 'ran.txt')).toContain('b');
  expect(await sandbox.haft(deep, ['mode', 'project', 'nope.hxml'])).toMatchObject({ code: 1 });
  expect((await sandbox.haftOk(project, ['mode'])).stdout).toContain('project\nBuilds demo/b.hxml');

  await sandbox.haftOk(deep, ['mode', 'default']);
  await sandbox.context().settings.update(() => ({ severalBuildFiles: 'ask' }));
  expect(await sandbox.haft(deep, ['build'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('a.hxml and b.hxml'),
  });
  await sandbox.context().settings.update(() => ({ buildPatterns: ['B.*'] }));
  expect((await sandbox.haftOk(deep, ['mode'])).stdout).toContain('demo/b.hxml');
});

test('one target of several is built, with debug and extra arguments', async ({ sandbox }) => {
  const project = app(sandbox, {
    'build.hxml': '-cp src\n-main Main\n--each\n-neko out.n\n--next\n# display completions\n-js out.js',
    'src/Main.hx': mainClass('#if (debug && loud) trace("both on"); #end'),
  });
  expect(JSON.parse((await sandbox.haftOk(project, ['mode', '--json'])).stdout)).toMatchObject({
    targets: ['neko out.n', 'js out.js'],
    activeTarget: 'js out.js',
  });
  await sandbox.haftOk(project, ['build', '--target', 'js', '--debug', '--extra', '-D loud']);
  expect([read(project, 'out.js').includes('both on'), existsSync(join(project, 'out.n'))]).toEqual([true, false]);
  expect((await sandbox.haft(project, ['build', '-t', 'php'])).stderr).toContain('1 (neko out.n) or 2 (js out.js)');
});

describe.for(realCompilers)('on Haxe %s', (version) => {
  test('a type error under a Cyrillic folder leads to the right file', async ({ sandbox }) => {
    const project = app(sandbox, { 'src/Main.hx': mainClass('var e = "é"; var n:Int = "x";') }, version);
    expect(await problemsOf(sandbox, project, 'build')).toEqual([
      {
        kind: 'error',
        message: 'String should be Int',
        place: { file: join(project, 'src', 'Main.hx'), line: 3, column: 16 },
      },
    ]);
  });

  test('haft check finds the call that loses `this`, and passes its workarounds', async ({ sandbox }) => {
    const program = (call: string) =>
      `class Main { var n = 10; function new() {} function add(x:Int) return n + x; static function one() return 1;
static function main() { var d:Dynamic = new Main();\n${call} } }`;
    const project = app(
      sandbox,
      { 'build.hxml': '-cp src\n-main Main\n-neko out.n', 'src/Main.hx': program('trace(d.add(one()));') },
      version,
    );
    expect(await problemsOf(sandbox, project, 'check')).toMatchObject([
      { kind: 'warning', message: expect.stringContaining('local variable'), place: { line: 3, column: 7 } },
    ]);
    expect(existsSync(join(project, 'out.n'))).toBe(false);
    const crash = await sandbox.haft(project, ['run']);
    expect([crash.code, crash.stderr]).toEqual([1, expect.stringContaining('without its object')]);

    writeFiles(project, { 'src/Main.hx': program('var x = one(); trace(d.add(x) + (d : Main).add(one()));') });
    await sandbox.haftOk(project, ['check']);
    expect((await sandbox.haftOk(project, ['run'])).stdout).toContain('22');
  });

  test('haft run passes arguments and the exit code, on Neko and the interpreter', async ({ sandbox }) => {
    const project = app(
      sandbox,
      { 'src/Main.hx': mainClass('Sys.println(Sys.args().join("|")); Sys.exit(4);') },
      version,
    );
    for (const target of ['-neko out.n', '--interp']) {
      writeFiles(project, { 'build.hxml': `-cp src\n-main Main\n${target}` });
      expect(await sandbox.haft(project, ['run', '--', 'a b', '-x'])).toMatchObject({ code: 4, stdout: 'a b|-x\n' });
    }
  });
});

test.skipIf(isWindows)('a failed build always shows a problem, in every format', async ({ sandbox }) => {
  const project = app(sandbox, { 'src/Main.hx': mainClass('Std.parseInt(1);') });
  for (const extra of ['indent', 'pretty', 'pretty -D message.no-color']) {
    const problems = await problemsOf(sandbox, project, 'build', '--extra', `-D message.reporting=${extra}`);
    expect(problems[0]).toMatchObject({
      kind: 'error',
      message: expect.stringMatching(/^Int should be String/),
      place: { line: 3, column: 16 },
    });
    expect(JSON.stringify(problems)).toContain('For function argument');
    expect(problems.filter(({ isDetail }: { isDetail?: boolean }) => !isDetail)).toHaveLength(1);
  }
  for (const [script, message] of [
    ['echo "Error: no such library" >&2; exit 1', 'no such library'],
    ['exit 7', 'It ended with exit code 7.'],
  ] as const) {
    writeFiles(project, { '.haxerc': haxerc(stubCompiler(join(sandbox.home, 'stub'), script)) });
    expect(await problemsOf(sandbox, project, 'build')).toEqual([{ kind: 'error', message }]);
  }
  writeFiles(project, { 'build.hxml': '-cp src\ngone.hxml' });
  expect(await problemsOf(sandbox, project, 'build')).toMatchObject([
    { place: { file: join(project, 'build.hxml'), line: 2 } },
  ]);
});

test('JavaScript runs on Node, and a missing runtime is named', async ({ sandbox }) => {
  const project = app(sandbox, { 'py.hxml': '-cp src\n-main Main\n-python out.py' });
  expect((await sandbox.haftOk(project, ['run'], { env: { PATH: '' } })).stdout).toBe('src/Main.hx:3: first\n');
  const result = await sandbox.haft(project, ['run', 'py.hxml'], { env: { PATH: '' } });
  expect([result.code, result.stderr]).toEqual([1, expect.stringContaining('needs python3')]);
});

test('the preview serves the page, and neither hidden files nor another host', async ({ sandbox }) => {
  const project = app(sandbox, { 'index.html': '<script src="out.js"></script>' });
  const { output } = sandbox.startHaft(project, ['run']);
  await expect.poll(() => output.stderr).toContain('Preview at');
  const url = /Preview at (\S+)/.exec(output.stderr)?.[1] ?? '';
  const status = (path: string, headers = {}) =>
    new Promise((resolve) => get(url + path, { headers }, (reply) => resolve(reply.resume().statusCode)));
  expect(await (await fetch(`${url}out.js`)).text()).toContain('first');
  const statuses = [
    status(''),
    status('.haxerc'),
    status('..%2f.config/haft'),
    status('', { host: 'example.invalid' }),
  ];
  expect(await Promise.all(statuses)).toEqual([200, 404, 404, 403]);
});

test('outside the project, the preview serves the script alone, and gives ranges of it', async ({ sandbox }) => {
  const page = mainClass('js.Browser.document.title = "x";');
  const project = app(sandbox, { 'build.hxml': '-cp src\n-main Main\n-js ../game.js', 'src/Main.hx': page });
  writeFiles(sandbox.home, { 'notes.txt': 'private', 'index.html': 'private' });
  const { output } = sandbox.startHaft(project, ['run']);
  await expect.poll(() => output.stderr).toContain('Preview at');
  const url = /Preview at (\S+)/.exec(output.stderr)?.[1] ?? '';
  expect(await (await fetch(url)).text()).toContain('src="/game.js"');
  expect((await fetch(`${url}notes.txt`)).status).toBe(404);
  expect(await (await fetch(`${url}game.js`, { headers: { range: 'bytes=0-1' } })).text()).toBe('//');
});

test('--haxe tries each version, in nested calls too, and leaves the pin alone', async ({ sandbox }) => {
  sandbox.installHaxe(...realCompilers);
  const project = app(sandbox, {
    'build.hxml': '-cp src\n-main Main\n-js out.js\n--cmd haxe --version',
    'src/Main.hx': 'function main() {}',
  });
  const { code, stdout } = await sandbox.haft(project, ['build', '--haxe', '4.1.5,4.2.5,4.3.6']);
  expect([code, stdout]).toEqual([
    1,
    expect.stringMatching(/4\.1\.5 +failed .*Unexpected function\n4\.2\.5 +succeeded.*\n4\.3\.6 +succeeded/),
  ]);
  const [trial] = JSON.parse((await sandbox.haftOk(project, ['build', '--haxe', '4.2.5', '--json'])).stdout);
  expect(trial.log).toContainEqual({ kind: 'out', text: '4.2.5' });
  expect(read(project, '.haxerc')).toBe(haxerc('4.3.6'));
});
