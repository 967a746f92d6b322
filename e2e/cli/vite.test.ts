import { SourceMap } from 'node:module';
import { expect } from 'vitest';
import { notesMacro, printing, webProject } from '../support/bundlers';
import { read, writeFiles } from '../support/files';
import { linesOf } from '../support/shims';
import { test } from '../support/test';

const runner = `
  import { build } from 'vite';
  import haft from 'haft/vite';
  const lib = { entry: 'entry.js', formats: ['es'], fileName: () => 'out.mjs' };
  const watch = process.argv[2] ? {} : null;
  const result = await build({ plugins: [haft()], logLevel: 'error', build: { lib, watch, sourcemap: true, minify: false } });
  if (watch) process.stdin.resume().on('end', () => result.close());`;

const files = { 'run.mjs': runner, 'entry.js': "import './app.hxml';" };

test('an imported hxml runs, imports and exports, and has a source map', async ({ sandbox }) => {
  const project = webProject(sandbox, ['vite'], {
    ...files,
    'entry.js': "import all, { Api } from './app.hxml'; console.log(Api.twice(4), all.Api === Api);",
    'app.hxml': '-cp src\n-lib a\n-main Main\nApi\n-js unused.js',
    'src/Api.hx': `@:jsRequire("./maths.js") extern class Maths { static function add(a:Int, b:Int):Int; }
      @:expose class Api { public static function twice(n:Int) return Maths.add(n, n); }`,
    'maths.js': 'export const add = (a, b) => a + b;',
  });
  const node = (file: string) => sandbox.run(process.execPath, [file], { cwd: project });
  expect(await node('run.mjs')).toMatchObject({ code: 0, stderr: '' });
  expect(linesOf(await node('dist/out.mjs'))).toEqual(['a 1.0.0', '8 true']);
  const line = read(project, 'dist/out.mjs')
    .split('\n')
    .findIndex((text) => text.includes('A.describe()'));
  const origin = new SourceMap(JSON.parse(read(project, 'dist/out.mjs.map'))).findEntry(line, 30);
  expect(origin).toMatchObject({ originalSource: '../src/Main.hx', originalLine: 2 });

  writeFiles(project, { 'src/Main.hx': printing('nonsense') });
  expect(await node('run.mjs')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/Main\.hx:3:\d+: Unknown identifier/),
  });
});

test('vite build --watch rebuilds after an edit, and ends when it is closed', async ({ sandbox }) => {
  const project = webProject(sandbox, ['vite'], files);
  const { child, finished } = sandbox.start(process.execPath, ['run.mjs', 'watch'], { cwd: project });
  const printed = async () => (await sandbox.run(process.execPath, ['dist/out.mjs'], { cwd: project })).stdout;
  await expect.poll(printed).toBe('a 1.0.0\n');
  // The watcher starts a moment after the output is written, so the edit is repeated until it is seen.
  const editAndLook = () => {
    writeFiles(project, { 'src/Main.hx': printing('"edited"') });
    return printed();
  };
  await expect.poll(editAndLook, { interval: 1000 }).toBe('edited\n');
  child.stdin?.end();
  expect((await finished).code).toBe(0);
});

test("haxe-loader's options work, an unknown one is named, and splitting is refused by name", async ({ sandbox }) => {
  const options = { ignoreWarnings: true, emitStdoutAsWarning: true, logCommand: true, sizeReport: true, degub: true };
  const project = webProject(sandbox, ['vite', 'haxe-modular'], {
    ...files,
    'run.mjs': runner.replace('haft()', `haft(${JSON.stringify(options)})`).replace("'error'", "'warn'"),
    'app.hxml': '-cp src\n-main Main\n--macro Sys.println("from a macro")\n-js out/app.js',
    'src/Main.hx': 'class Main { @:deprecated("too old") static function old() {} static function main() old(); }',
  });
  const build = () => sandbox.run(process.execPath, ['run.mjs'], { cwd: project });
  const { stdout, stderr } = await build();
  expect(linesOf({ stdout })).toEqual([expect.stringMatching(/^haxe .*-main Main/)]);
  expect(stderr).toContain('Haft has no option degub. Did you mean debug?');
  expect(stderr).toContain('[HAXE STDOUT]\nfrom a macro');
  expect(stderr).not.toContain('too old');
  expect(read(project, 'out/app.js.stats.json')).toContain('Main');

  writeFiles(project, { 'src/Main.hx': printing('js.Syntax.code("import(\\"!haxe-loader?app/Extra!\\")")') });
  expect((await build()).stderr).toContain('loads Extra on demand, but haft/vite does not split Haxe code');
});

test('the dev server builds again when a folder in the watch option gains a file', async ({ sandbox }) => {
  const project = webProject(sandbox, ['vite'], {
    'run.mjs': `
      import { createServer } from 'vite';
      import haft from 'haft/vite';
      const plugins = [haft({ watch: ['data'] })];
      const server = await createServer({ plugins, logLevel: 'error', server: { middlewareMode: true, ws: false } });
      setInterval(async () => console.log(/data ?: ?"(.*?)"/.exec((await server.transformRequest('/app.hxml')).code)[1]), 300);`,
    'app.hxml': '-cp src\n-main Main\n--macro Notes.gather()\n-js unused.js',
    'src/Notes.hx': notesMacro,
    'src/Main.hx': printing('haxe.Resource.getString("notes")'),
    'one.txt': 'one',
    'data/a.txt': 'a',
  });
  const { output } = sandbox.start(process.execPath, ['run.mjs'], { cwd: project });
  const notes = () => Buffer.from(linesOf(output).at(-1) ?? '', 'base64').toString();
  await expect.poll(notes).toBe('one a');
  writeFiles(project, { 'data/b.txt': 'b' });
  await expect.poll(notes).toBe('one a b');
});
