import { cpSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { unpackedFolder } from '../setup/toolchains';
import { commit, git, writeFiles } from '../support/files';
import { printing } from '../support/old-projects';
import { haxerc, libraryFiles } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { isLinux64, test } from '../support/test';

const pinned = (sandbox: Sandbox, files: Record<string, string | Buffer | null>, version = '4.3.6') => {
  sandbox.installHaxe(version);
  return sandbox.project({ '.haxerc': haxerc(version), ...files });
};

/** What follows the line that says that the build has failed. */
async function adviceOf(sandbox: Sandbox, project: string): Promise<string> {
  const { code, stderr } = await sandbox.haft(project, ['build']);
  expect(code).not.toBe(0);
  return stderr.split(/^Build failed.*\n/m)[1] ?? '';
}

test('the syntax of a newer Haxe names it, and that cure works', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = pinned(sandbox, printing('', 'Sys.getEnv("A") ?? "b"'), '4.2.5');
  expect(await adviceOf(sandbox, project)).toMatch(/`\?\?`, which needs Haxe 4\.3.*haft use 4\.3\.6/s);
  await sandbox.haftOk(project, ['use', '4.3.6']);
  await sandbox.haftOk(project, ['build']);
});

test("an error inside a library names it; its warnings are folded, and the project's own are not", async ({
  sandbox,
}) => {
  const source =
    'class Noisy { @:deprecated public static var a = 1; public static function b() return a; public static macro function c() return macro 1; }';
  await sandbox.mirror.publish({
    name: 'noisy',
    version: '1.0.0',
    files: { 'src/Noisy.hx': source, 'src/Bad.hx': 'class Bad { public static var x:Int = ""; }' },
  });
  const project = pinned(sandbox, printing('-lib noisy', 'Noisy.b() + Noisy.a'));
  await sandbox.haftOk(project, ['add', 'noisy']);
  const { stderr, stdout } = await sandbox.haftOk(project, ['build', '--json']);
  expect(stderr).toMatch(/Main\.hx.*deprecated.*warnings? inside noisy folded/s);
  expect(stderr).not.toContain('Noisy.hx');
  expect(JSON.parse(stdout).problems).toContainEqual(expect.objectContaining({ library: 'noisy' }));
  writeFiles(project, printing('-lib noisy', 'Bad.x'));
  expect(await adviceOf(sandbox, project)).toMatch(/inside noisy 1\.0\.0.*haft revive/s);
});

test('a typo gets no advice once the project has built', async ({ sandbox }) => {
  const project = pinned(sandbox, printing('', 'misspelt'));
  expect(await adviceOf(sandbox, project)).toContain('haft revive');
  await sandbox.haftOk(writeFiles(project, printing('', '1')), ['build']);
  expect(await adviceOf(sandbox, writeFiles(project, printing('', 'misspelt')))).toBe('');
});

test.runIf(isLinux64).for([
  [
    'a class path in the wrong case',
    { 'build.hxml': '-cp src\n-main Main\n--interp', 'Src/Main.hx': '' },
    'on the disk it is Src',
  ],
  ['a resource in the wrong case', { ...printing('-resource a.txt', '1'), 'A.txt': '' }, 'on the disk it is A.txt'],
  ['a resource that is gone', printing('-resource a.txt', '1'), 'names a.txt, which is not there'],
  ['no hxcpp', { ...printing('', '1'), 'build.hxml': '-main Main\n--cpp out' }, 'haft add hxcpp'],
  ['no hl', { ...printing('', '1'), 'build.hxml': '-main Main\n-hl a.hl\n--cmd hl a.hl' }, 'haft hashlink'],
  ['another missing program', printing('--cmd no-such-packer', '1'), 'lacks: no-such-packer'],
  ['the code of another target', printing('', 'cpp.vm.Gc.run(true)'), 'uses the cpp package'],
  [
    'a link to a folder that is gone',
    { ...printing('-lib a', 'A.b'), 'haxe_libraries/a.hxml': '-cp /gone/a/src\n-D a=1.0.0' },
    'haft unlink a',
  ],
] as const)('%s', async ([, files, words], { sandbox }) => {
  expect(await adviceOf(sandbox, pinned(sandbox, files))).toContain(words);
});

test('an empty submodule is named, and the doctor fetches it', async ({ sandbox }) => {
  const id = sandbox.mirror.repository('github.com/o/part').commit(libraryFiles({ name: 'part', version: '1.0.0' }));
  const modules = '[submodule "part"]\n\tpath = libs/part\n\turl = https://github.com/o/part\n';
  const project = pinned(sandbox, { ...printing('-cp libs/part/src', 'Part.describe()'), '.gitmodules': modules });
  git(project, 'init', '--quiet');
  commit(project, 'First');
  mkdirSync(join(project, 'libs', 'part'), { recursive: true });
  git(project, 'update-index', '--add', '--cacheinfo', `160000,${id},libs/part`);
  expect(await adviceOf(sandbox, project)).toContain('libs/part, a git submodule that is empty');
  await sandbox.haft(project, ['doctor', '--fix']);
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('part 1.0.0');
});

test('a compiler without its standard library is named, and the doctor mends it', async ({ sandbox }) => {
  const compiler = join(sandbox.haxeRoot, 'versions', '4.3.6');
  cpSync(join(unpackedFolder, 'haxe-4.3.6'), compiler, { recursive: true, dereference: true });
  rmSync(join(compiler, 'std'), { recursive: true });
  const project = pinned(sandbox, printing('', '1'));
  expect(await adviceOf(sandbox, project)).toContain('Haxe 4.3.6 is damaged');
  await sandbox.haft(project, ['doctor', '--fix']);
  await sandbox.haftOk(project, ['build']);
});

test('a fork beside its original, and two sources of one name, are not passed over', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'paint', version: '1.0.0' });
  for (const owner of ['a', 'b'])
    sandbox.mirror.repository(`github.com/${owner}/paint`).commit(libraryFiles({ name: 'paint', version: '2.0.0' }));
  const project = pinned(sandbox, printing('-lib mine\n-lib paint', '1'));
  expect((await sandbox.haft(project, ['add', 'gh:a/paint', 'gh:b/paint'])).stderr).toContain(
    'both call themselves paint',
  );
  for (const args of [['add', 'paint', 'gh:a/paint', 'as', 'mine'], ['build']])
    expect((await sandbox.haftOk(project, args)).stderr).toContain('mine is a copy of paint');
});

test('an NME project is built by its own tool', async ({ sandbox }) => {
  const run = 'class Run { static function main() Sys.println("nme " + Sys.args().slice(0, 3).join(" ")); }';
  await sandbox.mirror.publish({
    name: 'nme',
    version: '6.0.0',
    manifest: { main: 'Run' },
    files: { 'src/Run.hx': run },
  });
  const project = pinned(sandbox, { 'project.nmml': '<project><app main="Main"/><haxelib name="nme"/></project>' });
  await sandbox.haftOk(project, ['import']);
  expect((await sandbox.haftOk(project, ['build', '-t', 'neko'])).stdout).toContain('nme build project.nmml neko');
});
