import { delimiter, join, sep } from 'node:path';
import { expect } from 'vitest';
import { type Files, writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import { cachedLibrary, cachedRoot, linesOf, writeStubs } from '../support/shims';
import { isWindows, test } from '../support/test';

const tool = (body: string) => ({ manifest: { main: 'Main' }, files: { 'src/Main.hx': mainClass(body) } });

test("libpath gives the root, and path matches the real haxelib's output", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6'), ...cachedLibrary(sandbox, { name: 'abc' }) });
  const root = cachedRoot(sandbox, 'abc');
  expect(linesOf(await sandbox.haftOk(project, ['haxelib', 'libpath', 'abc']))).toEqual([root + sep]);

  const unpinned = sandbox.project({ '.haxerc': haxerc('4.3.6', 'haxelib') }, 'unpinned');
  await sandbox.haftOk(unpinned, ['haxelib', 'dev', 'abc', root]);
  const real = await sandbox.haftOk(unpinned, [
    'exec',
    '--',
    join(sandbox.haxeRoot, 'versions/4.3.6/haxelib'),
    'path',
    'abc',
  ]);
  expect((await sandbox.haftOk(project, ['haxelib', 'path', 'abc:0.1.0'])).stdout).toBe(real.stdout);
});

test('path keeps flags apart, knows -p, and prints native folders as -L', async ({ sandbox }) => {
  const extra = '--no-inline\n-p extra\n--macro Tool.go("a b")\n--new-flag value\nSome.Module\n-lib ndll:native/';
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    ...cachedLibrary(sandbox, { name: 'a', dependencies: { b: '' } }, extra),
    ...cachedLibrary(sandbox, { name: 'b' }),
  });
  expect(linesOf(await sandbox.haftOk(sandbox.home, ['haxelib', '--cwd', project, 'path', 'a']))).toEqual([
    ...[join(cachedRoot(sandbox, 'b'), 'src/'), '-D b=1.0.0', join(cachedRoot(sandbox, 'a'), 'src/'), '-D a=1.0.0'],
    ...['--no-inline', join(project, 'extra/'), '--macro Tool.go("a b")', '--new-flag value'],
    `-L ${join(project, 'native/')}`,
  ]);
  for (const command of ['path', 'libpath']) {
    const { code, stdout } = await sandbox.haft(project, ['haxelib', command, 'ghost']);
    expect(code).toBe(244);
    expect(stdout).toContain('-lib ghost is missing');
  }
  expect(sandbox.mirror.asked()).toEqual([]);
});

test('the compiler finds a native folder with spaces through the shim', async ({ sandbox }) => {
  for (const version of ['4.1.5', '4.3.6']) {
    sandbox.installHaxe(version);
    const pin = cachedLibrary(
      sandbox,
      { name: 'a', files: { 'ndll/x': '' } },
      `-lib ndll:${cachedRoot(sandbox, 'a')}/ndll/`,
    );
    const project = sandbox.project({ ...appFiles(version, ['a']), ...pin });
    expect((await sandbox.haftOk(project, ['haxe', 'build.hxml'])).stdout).toContain('uses a 1.0.0');
  }
});

test('run starts a main class with its dependencies, or a run.n, as haxelib does', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const report = 'Sys.println(B.describe()); Sys.println(Sys.getEnv("HAXELIB_RUN_NAME"));';
  const body = `${report} Sys.println(Sys.getCwd()); Sys.println(Sys.args().join("|")); Sys.exit(3);`;
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    ...cachedLibrary(sandbox, { name: 'a', dependencies: { b: '' }, ...tool(body) }),
    ...cachedLibrary(sandbox, { name: 'b' }),
  });
  const module = join(cachedRoot(sandbox, 'b'), 'run.n');
  await sandbox.haftOk(project, ['haxe', '-lib', 'a', '-main', 'Main', '-neko', module]);
  for (const name of ['a', 'b']) {
    const result = await sandbox.haft(project, ['haxelib', 'run', name, 'x "y"', '$z']);
    expect(linesOf(result)).toEqual(['b 1.0.0', name, `${cachedRoot(sandbox, name)}/`, `x "y"|$z|${project}${sep}`]);
    expect(result.code).toBe(3);
  }
});

test.skipIf(isWindows)('any other @run line goes through the shell, with its arguments intact', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const pin = cachedLibrary(sandbox, { name: 'a' }, "# @run: printf '%s|'");
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6'), ...pin });
  expect((await sandbox.haftOk(project, ['haxelib', 'run', 'a', "it's", '$(x) y'])).stdout).toBe("it's|$(x) y|");
});

test("a tool sees its library's own pins, and only without a .haxerc the project's", async ({ sandbox }) => {
  sandbox.installHaxe('4.1.5', '4.3.6');
  await sandbox.mirror.publish({ name: 'b', version: '2.0.0' });
  const plain = tool('Sys.command("haxe", ["-lib", "b", "--run", "Say"]); Sys.command("haxe --version");');
  Object.assign(plain.files, { 'Say.hx': mainClass('Sys.println(B.describe());').replace('Main', 'Say') });
  const scoped = { ...plain.files, '.haxerc': haxerc('4.1.5'), 'haxe_libraries/b.hxml': pinText('b', '2.0.0') };
  // A .haxerc above a library is not its own.
  const outside = writeFiles(join(sandbox.home, 'outside'), { '.haxerc': haxerc('4.1.5') });
  const link = (name: string, files: Files) => ({
    [`haxe_libraries/${name}.hxml`]: `-cp ${writeFiles(join(outside, name), libraryFiles({ name, version: '1.0.0', ...plain, files }))}/src`,
  });
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    ...cachedLibrary(sandbox, { name: 'b' }),
    ...cachedLibrary(sandbox, { name: 'own', ...plain, files: scoped }),
    ...cachedLibrary(sandbox, { name: 'plain', ...plain }),
    ...link('ownLink', scoped),
    ...link('plainLink', plain.files),
  });
  writeFiles(sandbox.haxeRoot, { '.haxerc': haxerc('4.1.5', 'mixed') });
  const seenBy = async (name: string) => linesOf(await sandbox.haftOk(project, ['haxelib', 'run', name]));
  for (const name of ['own', 'ownLink']) expect(await seenBy(name)).toEqual(['b 2.0.0', '4.1.5']);
  for (const name of ['plain', 'plainLink']) expect(await seenBy(name)).toEqual(['b 1.0.0', '4.3.6']);
});

test('a build that enters another project gets the compiler of that one', async ({ sandbox }) => {
  sandbox.installHaxe('4.1.5', '4.3.6');
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6'), 'old/.haxerc': haxerc('4.1.5') });
  const result = await sandbox.haftOk(project, ['haxe', '--cmd', 'cd old', '--cmd', 'haxe --version']);
  expect(linesOf(result)).toEqual(['4.1.5']);
});

test.skipIf(isWindows)("the shim folder is first on every child's PATH", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const decoys = writeStubs(join(sandbox.root, 'decoys'), { haxelib: 'echo decoy' });
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'out/a.txt': '',
    ...cachedLibrary(sandbox, { name: 'a', ...tool('Sys.println("pinned tool");') }),
  });
  const env = { PATH: decoys + delimiter + sandbox.env.PATH };
  const result = await sandbox.haftOk(project, ['haxe', '--cmd', '(cd out && haxelib run a)'], { env });
  expect(linesOf(result)).toEqual(['pinned tool']);
});
