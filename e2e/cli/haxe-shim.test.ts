import { once } from 'node:events';
import { join } from 'node:path';
import { expect } from 'vitest';
import { type Files, read, writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedLibrary, cachedRoot, linesOf, writeStubs } from '../support/shims';
import { isWindows, test } from '../support/test';

function realProject(sandbox: Sandbox, files: Files): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project({ '.haxerc': haxerc('4.3.6'), ...files });
}

test('follows the nearest .haxerc, from a subfolder and through --cwd', async ({ sandbox }) => {
  sandbox.installHaxe('4.1.5');
  const project = realProject(sandbox, { 'old/.haxerc': haxerc('4.1.5'), 'old/deep/a.txt': '' });
  expect((await sandbox.haftOk(project, ['haxe', '--version'])).stdout.trim()).toBe('4.3.6');
  expect((await sandbox.haftOk(join(project, 'old/deep'), ['haxe', '--version'])).stdout.trim()).toBe('4.1.5');
  expect((await sandbox.haftOk(project, ['haxe', '--cwd', 'old', '--version'])).stdout.trim()).toBe('4.1.5');
  expect(sandbox.mirror.asked()).toEqual([]);
});

test('outside a project it settles the global scope, and downloads its compiler', async ({ sandbox }) => {
  expect((await sandbox.haftOk(sandbox.home, ['haxe', '--version'])).stdout.trim()).toBe('4.3.6');
  expect(read(sandbox.haxeRoot, '.haxerc')).toBe(haxerc('4.3.6', 'mixed'));
});

test('a .mask file counts only where there is no .haxerc', async ({ sandbox }) => {
  sandbox.installHaxe('4.1.5', '4.3.6');
  const project = sandbox.project({ '.mask': '4.1.5' });
  expect((await sandbox.haftOk(project, ['haxe', '--version'])).stdout.trim()).toBe('4.1.5');
  writeFiles(project, { '.haxerc': haxerc('4.3.6') });
  expect((await sandbox.haftOk(project, ['haxe', '--version'])).stdout.trim()).toBe('4.3.6');
});

test('passes on stdin and the exit code', async ({ sandbox }) => {
  const project = realProject(sandbox, { 'Main.hx': mainClass('Sys.print(Sys.stdin().readLine()); Sys.exit(7);') });
  const result = await sandbox.haft(project, ['haxe', '--run', 'Main'], { input: 'typed\n' });
  expect(result).toMatchObject({ code: 7, stdout: 'typed' });
});

test.skipIf(isWindows)('passes on a signal', async ({ sandbox }) => {
  const stub = "trap 'echo stopped; exit 9' TERM; echo up; while :; do sleep 0.05; done";
  const compiler = writeStubs(join(sandbox.root, 'stub'), { haxe: stub });
  const { child, finished } = sandbox.startHaft(sandbox.project({ '.haxerc': haxerc(compiler) }), ['haxe']);
  await once(child.stdout as NodeJS.ReadableStream, 'data');
  child.kill('SIGTERM');
  expect(await finished).toMatchObject({ code: 9, stdout: 'up\nstopped\n' });
});

test('quotes are treated as the compiler treats them', async ({ sandbox }) => {
  const project = realProject(sandbox, {
    'build.hxml': '-cp "my src"\n-main \'Main\'\n--interp',
    'my src/Main.hx': mainClass('Sys.print("found");'),
  });
  expect((await sandbox.haftOk(project, ['haxe', 'build.hxml'])).stdout).toBe('found');
});

test('every spelling of -lib resolves alike', async ({ sandbox }) => {
  const project = realProject(sandbox, cachedLibrary(sandbox, { name: 'a' }));
  for (const spelling of [['-lib', 'a'], ['-L', 'a'], ['--library', 'a'], ['--library=a'], ['-lib', 'a:1.0.0']]) {
    const result = await sandbox.haftOk(project, ['haxe', '--run', 'resolve-args', ...spelling]);
    expect(linesOf(result)).toEqual(['-cp', `${sandbox.cache}/a/1.0.0/haxelib/src`, '-D', 'a=1.0.0']);
  }
  const { code, stderr } = await sandbox.haft(project, ['haxe', '-lib', 'a:2.0.0']);
  expect(code).toBe(1);
  expect(stderr).toMatch(/asks for 2\.0\.0, but .*a\.hxml pins 1\.0\.0.*haft add a#2\.0\.0/s);
});

test('a macro call arrives as one argument', async ({ sandbox }) => {
  const project = realProject(sandbox, {
    'build.hxml': '--macro Tool.go("a b", "c(d) $HOME")',
    'Tool.hx': 'class Tool { public static function go(a:String, b:String) Sys.print(a + "|" + b); }',
  });
  expect((await sandbox.haftOk(project, ['haxe', 'build.hxml'])).stdout).toBe('a b|c(d) $HOME');
});

test('-x works, and what follows --run is left alone', async ({ sandbox }) => {
  const project = realProject(sandbox, { 'Main.hx': mainClass('Sys.print("ran " + Sys.args().join("|"));') });
  expect((await sandbox.haftOk(project, ['haxe', '-x', 'Main'])).stdout).toContain('ran');
  const args = ['--run', 'Main', '-lib', 'ghost', 'x.hxml'];
  expect(linesOf(await sandbox.haftOk(project, ['haxe', '--run', 'resolve-args', ...args]))).toEqual(args);
  expect((await sandbox.haftOk(project, ['haxe', ...args.slice(0, -1)])).stdout).toBe('ran -lib|ghost');
});

test('the three resolveLibs modes', async ({ sandbox }) => {
  const project = realProject(sandbox, { ...appFiles('4.3.6', ['a', 'b']), ...cachedLibrary(sandbox, { name: 'a' }) });
  for (const name of ['a', 'b']) {
    const folder = writeFiles(join(sandbox.haxeRoot, 'haxelib', name), { '.current': '2.0.0' });
    writeFiles(join(folder, '2,0,0'), libraryFiles({ name, version: '2.0.0' }));
  }
  const build = (mode: string) =>
    sandbox.haft(writeFiles(project, { '.haxerc': haxerc('4.3.6', mode) }), ['haxe', 'build.hxml']);
  expect((await build('scoped')).stderr).toContain('-lib b is missing');
  expect(linesOf(await build('mixed')).slice(1)).toEqual(['uses a 1.0.0', 'uses b 2.0.0']);
  expect(linesOf(await build('haxelib')).slice(1)).toEqual(['uses a 2.0.0', 'uses b 2.0.0']);
});

test('show-version, install-libs and an unknown extension', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'a', version: '1.0.0' });
  const project = realProject(sandbox, { ...appFiles('4.3.6', ['a']), ...cachedLibrary(sandbox, { name: 'a' }) });
  writeFiles(sandbox.cache, { a: null });
  expect(linesOf(await sandbox.haftOk(project, ['haxe', '--run', 'show-version']))).toEqual([
    '-D haxe-ver=4.3.6',
    `-cp ${join(sandbox.haxeRoot, 'versions/4.3.6/std')}`,
  ]);
  expect((await sandbox.haft(project, ['haxe', 'build.hxml'])).stderr).toContain('haft download');
  expect((await sandbox.haftOk(project, ['haxe', '--run', 'install-libs', '--silent'])).stderr).toBe('');
  expect(read(cachedRoot(sandbox, 'a'), 'src/A.hx')).toContain('a 1.0.0');
  expect((await sandbox.haft(project, ['haxe', '--run', 'do-this'])).stderr).toContain('Unknown extension do-this');
});
