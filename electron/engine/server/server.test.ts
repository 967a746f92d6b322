import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished } from 'vitest';
import { isAlive, realCompilers, stubCompiler, wordApp, wordClass } from '../../../e2e/support/builds';
import { type Files, read, writeFiles } from '../../../e2e/support/files';
import { haxerc, mainClass } from '../../../e2e/support/samples';
import { type Sandbox, testJob } from '../../../e2e/support/sandbox';
import { isWindows, test } from '../../../e2e/support/test';
import { resolveArguments } from '../project/arguments/resolve';
import { openScope } from '../project/scope';
import { compileSection } from './compile';
import { CompilationServer } from './server';

function setUp(sandbox: Sandbox, version: string, files: Files = {}) {
  if (realCompilers.includes(version)) sandbox.installHaxe(version);
  const folder = sandbox.project(wordApp(version, files));
  const context = sandbox.context();
  const server = new CompilationServer(context);
  onTestFinished(() => server.stop());
  const build = async (controller?: AbortController) => {
    const scope = openScope(context.host, folder);
    const job = testJob(controller);
    let code = 0;
    for (const section of resolveArguments(scope, ['build.hxml'], folder))
      code ||= await compileSection(context, scope, section, job, { server });
    return { code, log: job.lines.join('\n') };
  };
  const edit = (changes: Files) => writeFiles(folder, changes);
  return { folder, context, server, build, edit, output: () => read(folder, 'out.js') };
}

describe.for(realCompilers)('on Haxe %s', (version) => {
  test('twenty edits made as fast as they build each show in the output, from one process', async ({ sandbox }) => {
    const { server, build, edit, output } = setUp(sandbox, version);
    await build();
    const { pid } = server.status;
    for (let number = 10; number < 30; number++) {
      edit({ 'src/Word.hx': wordClass(`edit ${number}`) });
      expect(await build()).toEqual({ code: 0, log: '' });
      expect(output()).toContain(`edit ${number}`);
    }
    expect(await server.measure()).toMatchObject({ state: 'running', pid, memoryBytes: expect.any(Number) });
  });

  test('a macro that reads a file, a shadowing module and a deleted one are never stale', async ({ sandbox }) => {
    const { build, edit, output } = setUp(sandbox, version, {
      'build.hxml': '-cp src\n-cp over\n-main Main\n-js out.js',
      'over/keep': '',
      'data.txt': 'old data',
      'src/Main.hx': mainClass('trace(Word.get(), Data.text());'),
      'src/Data.hx':
        'class Data { public static macro function text() return macro $v{sys.io.File.getContent("data.txt")}; }',
    });
    await build();
    edit({ 'data.txt': 'new data' });
    await build();
    expect(output()).toContain('new data');
    edit({ 'over/Word.hx': wordClass('shadow') });
    await build();
    expect(output()).toContain('shadow');
    edit({ 'over/Word.hx': null, 'src/Word.hx': null });
    expect(await build()).toMatchObject({ code: 1, log: expect.stringContaining('Word') });
  });

  test('an edit leaves the other modules cached, unless their macros ask for more', async ({ sandbox }) => {
    const user = (name: string) => `class ${name} { public static var it = Macros.${name.toLowerCase()}(); }`;
    const { build, edit } = setUp(sandbox, version, {
      'data.txt': '',
      'src/Main.hx': mainClass('trace(Word.get(), Plain.it, Reader.it, Clock.it);'),
      ...Object.fromEntries(['Plain', 'Reader', 'Clock'].map((name) => [`src/${name}.hx`, user(name)])),
      'src/Macros.hx': `class Macros {
        public static macro function plain() { Sys.println("plain"); return macro 1; }
        public static macro function reader() { Sys.println("reader"); return macro $v{sys.io.File.getContent("data.txt")}; }
        public static macro function clock() { Sys.println("clock"); return macro $v{Date.now().getTime()}; } }`,
    });
    const ranAfter = async (changes: Files) => {
      edit(changes);
      return (await build()).log.split('\n').sort();
    };
    expect(await ranAfter({})).toEqual(['clock', 'plain', 'reader']);
    expect(await ranAfter({ 'src/Word.hx': wordClass('second') })).toEqual(['clock']);
    expect(await ranAfter({ 'data.txt': 'new' })).toEqual(['clock', 'reader']);
  });

  test("a variable that a macro sets reaches the build's commands, and no later build", async ({ sandbox }) => {
    const { build } = setUp(sandbox, version, {
      'build.hxml': '-cp src\n-main Main\n-js out.js\n--cmd node -p process.env.WORD',
      'src/Main.hx': mainClass('Setter.set();'),
      'src/Setter.hx':
        'class Setter { public static macro function set() { Sys.putEnv("WORD", Sys.getEnv("WORD") + "!"); return macro 1; } }',
    });
    for (const _ of [1, 2]) expect((await build()).log).toMatch(/^null!\s*$/m);
  });

  test('another class path or init macro is not answered from the cache', async ({ sandbox }) => {
    const { build, edit, output } = setUp(sandbox, version, {
      'other/Word.hx': wordClass('other'),
      'src/Mark.hx': 'class Mark { public static function build() { Sys.println("marked"); return null; } }',
    });
    await build();
    edit({ 'build.hxml': '-cp src\n-cp other\n-main Main\n-js out.js' });
    await build();
    expect(output()).toContain('"other"');
    edit({
      'build.hxml': '-cp src\n-main Main\n-js out.js\n--macro addGlobalMetadata("Main", "@:build(Mark.build())")',
    });
    expect(await build()).toEqual({ code: 0, log: 'marked' });
    expect(output()).toContain('"first"');
  });

  test('--next builds both targets, and stops at a failure; --cmd runs outside', async ({ sandbox }) => {
    const { folder, server, build, edit } = setUp(sandbox, version, {
      'build.hxml': '-cp src\n-main Main\n--each\n-js out.js\n--cmd echo one\n--next\n-neko out.n\n--cmd echo two',
    });
    expect(await build()).toEqual({ code: 0, log: expect.stringMatching(/^one\s+two\s*$/) });
    expect(['out.js', 'out.n'].filter((name) => existsSync(join(folder, name)))).toHaveLength(2);
    edit({ 'src/Main.hx': mainClass('#if js nope(); #end') });
    const { code, log } = await build();
    expect([code, /nope/.test(log), /one|two/.test(log), server.status.state]).toEqual([1, true, false, 'running']);
  });
});

test('programs and Sys.exit in a macro keep their exit codes', async ({ sandbox }) => {
  const { build, edit } = setUp(sandbox, '4.3.6', {
    'build.hxml': '-cp src\n--run Main',
    'src/Main.hx': mainClass('Sys.exit(3);'),
    'src/Quit.hx': 'class Quit { static function now() Sys.exit(0); }',
  });
  expect((await build()).code).toBe(3);
  edit({ 'build.hxml': '-cp src\n--macro Quit.now()' });
  expect((await build()).code).toBe(0);
});

test('it restarts when a pin or the compiler changes, and when it is killed', async ({ sandbox }) => {
  const { server, build, edit } = setUp(sandbox, '4.3.6');
  sandbox.installHaxe('4.1.5');
  const pids: number[] = [];
  for (const change of [{}, { 'haxe_libraries/a.hxml': '-D a' }, { '.haxerc': haxerc('4.1.5') }] as Files[]) {
    edit(change);
    await build();
    pids.push(server.status.pid ?? 0);
  }
  expect([new Set(pids).size, server.status.version]).toEqual([3, '4.1.5']);
  await expect.poll(() => pids.map(isAlive)).toEqual([false, false, true]);
  process.kill(pids[2] ?? Number.NaN, 'SIGKILL');
  await expect.poll(() => server.status.state === 'running' && !pids.includes(server.status.pid ?? 0)).toBe(true);
});

test('Stop ends a build that is stuck in a macro, and the next one works', async ({ sandbox }) => {
  const { folder, build, edit } = setUp(sandbox, '4.3.6', {
    'build.hxml': '-cp src\n--macro Spin.go()\n-js out.js',
    'src/Spin.hx': 'class Spin { static function go() { sys.io.File.saveContent("begun", ""); while (true) {} } }',
  });
  const controller = new AbortController();
  const stuck = build(controller);
  await expect.poll(() => existsSync(join(folder, 'begun'))).toBe(true);
  controller.abort();
  await expect(stuck).rejects.toMatchObject({ code: 'cancelled' });
  edit(wordApp('4.3.6'));
  expect((await build()).code).toBe(0);
});

describe.skipIf(isWindows)('with a faulty server', () => {
  test('a slow start is waited for, and a server that is down means a direct build', async ({ sandbox }) => {
    const script = 'if [ "$1" = --server-connect ]; then [ -e "$HERE/down" ] && exit 2; sleep 2; fi';
    const compiler = stubCompiler(join(sandbox.home, 'stub'), script);
    const { server, build, edit, output } = setUp(sandbox, compiler);
    expect([await build(), server.status.state]).toEqual([{ code: 0, log: '' }, 'running']);
    writeFiles(compiler, { down: '' });
    server.stop();
    edit({ 'src/Word.hx': wordClass('second') });
    expect(await build()).toEqual({ code: 0, log: 'The compilation server ended with status 2. Building without it.' });
    expect([output().includes('second'), server.status.state]).toEqual([true, 'failed']);
  });

  test('a server that falls silent is timed out and replaced', async ({ sandbox }) => {
    const { context, server, build, edit, output } = setUp(sandbox, '4.3.6');
    await build();
    const silent = server.status.pid ?? Number.NaN;
    process.kill(silent, 'SIGSTOP');
    await context.settings.update(() => ({ serverTimeoutSeconds: 2 }));
    edit({ 'src/Word.hx': wordClass('second') });
    expect(await build()).toEqual({ code: 0, log: expect.stringContaining('did not answer for 2 s') });
    expect(output()).toContain('second');
    await expect.poll(() => [isAlive(silent), server.status.state]).toEqual([false, 'running']);
  });
});
