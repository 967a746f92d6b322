import { existsSync, readdirSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { countingCompiler, notesMacro, printing, webProject } from '../support/bundlers';
import { type Files, read, writeFiles } from '../support/files';
import { freePort } from '../support/ports';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedLibrary, linesOf, writeStubs } from '../support/shims';
import { isWindows, test } from '../support/test';

/** A script that runs real webpack, and prints a line of JSON for each compilation. */
const runner = (webpack: string, options: object | string = {}) => `
  const report = (error, stats) => console.log(JSON.stringify(
    error ? { errors: [String(error)] } : { errors: stats.compilation.errors.map((e) => e.message), warnings: stats.compilation.warnings.map((e) => e.message) }));
  const compiler = require('${webpack}')({
    mode: 'development', target: 'node', devtool: 'source-map', entry: './app.hxml', infrastructureLogging: { level: 'error' },
    resolveLoader: { alias: { 'haxe-loader': 'haft/webpack' } },
    module: { rules: [{ test: /\\.hxml$/, loader: 'haxe-loader', options: ${JSON.stringify(options)} }] },
  });
  if (process.argv[2]) {
    const watching = compiler.watch({}, report);
    process.stdin.resume().on('end', () => watching.close(() => {}));
  } else compiler.run(report);`;

const node = (sandbox: Sandbox, cwd: string, file: string) => sandbox.run(process.execPath, [file], { cwd });

async function bundle(sandbox: Sandbox, project: string): Promise<{ errors: string[]; warnings: string[] }> {
  const { stdout, stderr } = await node(sandbox, project, 'run.cjs');
  return JSON.parse(linesOf({ stdout }).at(-1) || JSON.stringify({ errors: [stderr] }));
}

const clean = { errors: [], warnings: [] };

describe.for(['webpack', 'webpack4'])('on %s', (webpack) => {
  test.for(['4.1.5', '4.3.6'])(
    'an hxml entry runs, with its options and a source map, on %s',
    async (version, { sandbox }) => {
      const define = (name: string) => `haxe.macro.Compiler.getDefine("${name}")`;
      const files = {
        'run.cjs': runner(webpack, { debug: true, extra: '-D "note=a b; $HOME"' }),
        'src/Main.hx': printing(`[A.describe(), ${['webpack_namespace', 'debug', 'note'].map(define)}].join("|")`),
      };
      const project = webProject(sandbox, [webpack], files, version);
      expect(await bundle(sandbox, project)).toEqual(clean);
      expect((await node(sandbox, project, 'dist/main.js')).stdout).toBe('a 1.0.0|app|1|a b; $HOME\n');
      expect(existsSync(join(project, 'unused.js'))).toBe(false);

      const map = JSON.parse(read(project, 'dist/main.js.map'));
      const line = read(project, 'dist/main.js')
        .split('\n')
        .findIndex((text) => text.includes('console.log('));
      const origin = { originalSource: expect.stringMatching(/src\/Main\.hx$/), originalLine: 2 };
      expect(new SourceMap(map).findEntry(line, 20)).toMatchObject(origin);
      expect(map.sourcesContent).toContain(files['src/Main.hx']);
    },
  );

  test.skipIf(isWindows)(
    'watching rebuilds on one warm server, and shows errors with their place',
    async ({ sandbox }) => {
      const compiler = writeStubs(join(sandbox.root, 'counting'), countingCompiler(sandbox));
      const project = webProject(sandbox, [webpack], { 'run.cjs': runner(webpack), '.haxerc': haxerc(compiler) });
      const { output, child, finished } = sandbox.start(process.execPath, ['run.cjs', 'watch'], { cwd: project });
      const printed = async () => (await node(sandbox, project, 'dist/main.js')).stdout;
      await expect.poll(printed).toBe('a 1.0.0\n');
      writeFiles(project, { 'src/Main.hx': printing('nonsense') });
      await expect.poll(() => linesOf(output).at(-1)).toMatch(/src\/Main\.hx:3:\d+: Unknown identifier : nonsense/);
      writeFiles(project, { 'src/Main.hx': printing('"edited"') });
      await expect.poll(printed).toBe('edited\n');
      // The one cold build is the one that confirmed the error.
      expect(read(sandbox.root, 'starts.log')).toBe('--server-connect\n-cp\n');
      child.stdin?.end();
      expect((await finished).code).toBe(0);
    },
  );

  test('a module is split off by haxe-modular, and loaded on demand', async ({ sandbox }) => {
    const load = 'js.Syntax.code("import(/* webpackChunkName: \\"Extra\\" */ \\"!haxe-loader?app/Extra!\\")")';
    const body = `${load}.then(function(_) { js.Syntax.code("Extra = $s.Extra"); Extra.run(); });`;
    const project = webProject(sandbox, [webpack, 'haxe-modular'], {
      'run.cjs': runner(webpack),
      'src/Main.hx': mainClass(body),
      'src/Extra.hx':
        'class Extra { public static function run() js.Syntax.code("console.log({0})", "from afar " + A.describe()); }',
    });
    expect(linesOf(await node(sandbox, project, 'run.cjs'))).toEqual([JSON.stringify(clean)]);
    expect((await node(sandbox, project, 'dist/main.js')).stdout).toBe('from afar a 1.0.0\n');
    const holders = readdirSync(join(project, 'dist')).filter(
      (name) => name.endsWith('.js') && read(project, 'dist', name).includes('from afar'),
    );
    expect(holders).toEqual(['Extra.js']);

    writeFiles(project, { 'node_modules/haxe-modular': null });
    expect((await bundle(sandbox, project)).errors.join()).toContain('haxe-modular is not installed');
  });

  test('other targets are built to their own outputs, beside at most one for the browser', async ({ sandbox }) => {
    const shared = '-cp src\n-main Main\n--each\n';
    const others = `${shared}-neko out/app.n\n--next\n-js out/server.js\n-lib hxnodejs`;
    const project = webProject(sandbox, [webpack], {
      'run.cjs': runner(webpack, { delayForNonJsBuilds: 1 }),
      'app.hxml': others,
      'src/Main.hx': mainClass('trace(#if hxnodejs "server" #else "page" #end);'),
      ...cachedLibrary(sandbox, { name: 'hxnodejs' }),
    });
    expect(await bundle(sandbox, project)).toEqual(clean);
    expect(readdirSync(join(project, 'out')).sort()).toEqual(['app.n', 'server.js']);
    expect(await node(sandbox, project, 'dist/main.js')).toMatchObject({ code: 0, stdout: '' });

    writeFiles(project, { 'app.hxml': `${others}\n--next\n-js page.js` });
    expect(await bundle(sandbox, project)).toEqual(clean);
    expect((await node(sandbox, project, 'dist/main.js')).stdout).toContain('page');

    writeFiles(project, { 'app.hxml': `${shared}-js kept.js\n-D prevent-webpack-js-output` });
    expect(await bundle(sandbox, project)).toEqual(clean);
    expect((await node(sandbox, project, 'kept.js')).stdout).toContain('page');
    expect((await node(sandbox, project, 'dist/main.js')).stdout).toBe('');

    writeFiles(project, { 'app.hxml': `${shared}-js a.js\n--next\n-js b.js` });
    expect((await bundle(sandbox, project)).errors.join()).toContain('more than one JavaScript target for the browser');
  });

  test('warnings, what macros print, the command and the size report follow their options', async ({ sandbox }) => {
    const project = webProject(sandbox, [webpack, 'haxe-modular'], {
      'run.cjs': runner(webpack),
      'app.hxml': '-cp src\n-main Main\n--macro Sys.println("from a macro")\n-js out/app.js',
      'src/Main.hx': 'class Main { @:deprecated("too old") static function old() {} static function main() old(); }',
    });
    expect(await bundle(sandbox, project)).toEqual({ errors: [], warnings: [expect.stringContaining('too old')] });

    const options = { ignoreWarnings: true, emitStdoutAsWarning: true, logCommand: true, sizeReport: true };
    writeFiles(project, { 'run.cjs': runner(webpack, options) });
    const [command, report, ...others] = linesOf(await node(sandbox, project, 'run.cjs'));
    expect(command).toMatch(/^haxe .*-main Main .*webpack_namespace=app/);
    expect(JSON.parse(report).warnings).toEqual([expect.stringMatching(/\[HAXE STDOUT\]\nfrom a macro$/)]);
    expect(others).toEqual([]);
    expect(readdirSync(join(project, 'out')).sort()).toEqual(['app.js.stats.html', 'app.js.stats.json']);
    expect(read(project, 'out/app.js.stats.json')).toContain('Main');
  });

  test('options may be a query, and an unknown or wrong one is named', async ({ sandbox }) => {
    const project = webProject(sandbox, [webpack], {
      'run.cjs': runner(webpack, 'debug&extra=-D%20note=x&ignoreWarning=true'),
      'src/Main.hx': printing('#if (debug && note) "both" #else "not both" #end'),
    });
    const warning = expect.stringContaining('Haft has no option ignoreWarning. Did you mean ignoreWarnings?');
    expect(await bundle(sandbox, project)).toEqual({ errors: [], warnings: [warning] });
    expect((await node(sandbox, project, 'dist/main.js')).stdout).toBe('both\n');
    writeFiles(project, { 'run.cjs': runner(webpack, { server: true }) });
    expect((await bundle(sandbox, project)).errors.join()).toContain('option server must be a port, or HOST:PORT');
  });

  test('the server option builds through that server, and the watch option adds files and folders', async ({
    sandbox,
  }) => {
    const port = await freePort();
    const project = webProject(sandbox, [webpack], {
      'run.cjs': runner(webpack, { server: port, watch: ['one.txt', 'data'] }),
      'app.hxml': `-cp src\n-main Main\n--macro Notes.gather()\n-js unused.js`,
      'src/Notes.hx': notesMacro,
      'src/Main.hx': printing('haxe.Resource.getString("notes")'),
      'one.txt': 'one',
      'data/a.txt': 'a',
    });
    expect((await bundle(sandbox, project)).errors.join()).toContain(`${port}`);
    const server = sandbox.startHaft(project, ['haxe', '--wait', `${port}`]);
    await expect.poll(() => bundle(sandbox, project), { interval: 500 }).toEqual(clean);

    sandbox.start(process.execPath, ['run.cjs', 'watch'], { cwd: project });
    const printedAfter = (files: Files) => () => {
      writeFiles(project, files);
      return node(sandbox, project, 'dist/main.js').then(({ stdout }) => stdout);
    };
    await expect.poll(printedAfter({ 'one.txt': 'two' }), { interval: 1000 }).toBe('two a\n');
    await expect.poll(printedAfter({ 'data/b.txt': 'b' }), { interval: 1000 }).toBe('two a b\n');
    await expect.poll(printedAfter({ 'one.txt': 'three' }), { interval: 1000 }).toBe('three a b\n');
    expect(server.output.code).toBeNull();
  });

  test('a generator that writes several scripts is refused in plain words', async ({ sandbox }) => {
    const project = webProject(sandbox, [webpack], {
      'run.cjs': runner(webpack, {}),
      'app.hxml': '-cp src\n-main Main\n--macro Split.use()\n-js unused.js',
      'src/Main.hx': printing('1'),
      'src/Split.hx': `class Split { public static function use() haxe.macro.Compiler.setCustomJSGenerator(api -> {
        sys.io.File.saveContent(haxe.io.Path.directory(api.outputFile) + "/Part.js", "");
        sys.io.File.saveContent(api.outputFile, 'require("./Part");');
      }); }`,
    });
    expect((await bundle(sandbox, project)).errors.join()).toContain('writes several scripts, such as Part.js');
  });
});
