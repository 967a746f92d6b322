import { existsSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { expect } from 'vitest';
import { read, writeFiles } from '../support/files';
import { haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedLibrary, cachedRoot, linesOf } from '../support/shims';
import { isLinux64, isWindows, test } from '../support/test';

function projectOf(sandbox: Sandbox, mode = 'scoped'): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project({
    '.haxerc': haxerc('4.3.6', mode),
    ...cachedLibrary(sandbox, { name: 'aaa', dependencies: { bbb: '' } }),
    ...cachedLibrary(sandbox, { name: 'bbb' }),
  });
}

/** Where Lime and hxcpp end up: the line above the last define of that name, and upwards to a manifest. */
function folderFoundIn(lines: string[], name: string): string {
  let folder = lines[lines.findLastIndex((line) => line === `-D ${name}` || line.startsWith(`-D ${name}=`)) - 1] ?? '';
  while (folder !== dirname(folder) && !existsSync(join(folder, 'haxelib.json'))) folder = dirname(folder);
  return join(folder, '.').replace(/[\\/]$/, '');
}

/** An environment in which each start of Node adds a line to `~/starts`. */
function countingStarts(sandbox: Sandbox): Record<string, string> {
  writeFiles(sandbox.root, { 'count.cjs': `require('fs').appendFileSync(process.env.HOME + '/starts', '\\n');` });
  return { NODE_OPTIONS: `--require ${join(sandbox.root, 'count.cjs')}` };
}

test('switches are read wherever haxelib reads them', async ({ sandbox }) => {
  const project = projectOf(sandbox);
  const expected = (await sandbox.haftOk(project, ['haxelib', 'path', 'bbb'])).stdout;
  for (const line of [
    ['path', '--debug', 'bbb', '-cwd', project],
    ['-R', sandbox.mirror.url, '--cwd', project, 'path', 'bbb', '-always'],
  ])
    expect((await sandbox.haftOk(sandbox.home, ['haxelib', ...line])).stdout).toBe(expected);
});

test('the real haxelib is sent to the mirror and the registry setting', async ({ sandbox }) => {
  const project = projectOf(sandbox);
  await sandbox.mirror.publish({ name: 'public', version: '1.0.0' });
  await sandbox.mirror.publish({ name: 'private', version: '2.0.0' }, { host: 'libs.example' });
  expect((await sandbox.haftOk(project, ['haxelib', 'info', 'public'])).stdout).toContain('1.0.0');
  writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify({ format: 1, registry: 'https://libs.example' }) });
  const { stderr } = await sandbox.haftOk(project, ['haxelib', 'install', 'private', '2.0.0']);
  expect(read(sandbox.haxeRoot, 'haxelib/private/.current')).toBe('2.0.0');
  expect(stderr).toMatch(/has no effect on .*\n.*`haft add private#2\.0\.0`/);
});

test('a command without effect names the one that has, and an effective one says nothing', async ({ sandbox }) => {
  const project = projectOf(sandbox, 'mixed');
  const said = async (...words: string[]) => (await sandbox.haft(project, ['haxelib', ...words])).stderr;
  const folder = writeFiles(join(sandbox.root, 'own'), libraryFiles({ name: 'own', version: '1.0.0' }));
  expect(await said('dev', 'aaa', folder)).toContain(`haft link aaa ${folder}`);
  expect(await said('setup', join(sandbox.root, 'repository'))).toContain('has no effect here');
  expect(await said('dev', 'own', folder)).toBe('');
  expect(linesOf(await sandbox.haftOk(project, ['haxelib', 'list']))).toEqual([
    `aaa: [dev:${cachedRoot(sandbox, 'aaa')}]`,
    `bbb: [dev:${cachedRoot(sandbox, 'bbb')}]`,
    expect.stringContaining(`[dev:${folder}`),
  ]);
});

test('path leads Lime and hxcpp to the library, for any pin and spelling', async ({ sandbox }) => {
  const project = projectOf(sandbox);
  const root = cachedRoot(sandbox, 'aaa');
  const [install, classPath] = [
    pinText('aaa', '1.0.0').split('\n')[0],
    '-cp ${HAXESHIM_LIBCACHE}/aaa/1.0.0/haxelib/src',
  ];
  for (const lines of [
    ['-D aaa=1.0.0', classPath, '-lib bbb'],
    ['-lib bbb', classPath],
    ['-lib bbb', classPath, '-D aaa=1.0.0', '-cp generated', '--no-inline', '-D aaa'],
  ]) {
    writeFiles(project, { 'haxe_libraries/aaa.hxml': [install, ...lines].join('\n') });
    for (const name of ['aaa', 'AAA'])
      expect(folderFoundIn(linesOf(await sandbox.haftOk(project, ['haxelib', 'path', `${name}:9.*`])), name)).toBe(
        root,
      );
  }
  expect(linesOf(await sandbox.haftOk(project, ['haxelib', 'config']))).toEqual([sandbox.cache + sep]);
});

test.skipIf(isWindows)("a tool's questions start no Node, and no answer is stale", async ({ sandbox }) => {
  const project = projectOf(sandbox);
  const script = `ask() { haxelib path "$1" | tail -n 1; }
    note() { echo "$1 after $(wc -l < "$HOME/starts" | tr -d ' ')"; }
    ask aaa; ask bbb:1.0.0; (cd "$HAXEPATH" && ask bbb); note stored
    echo '-D bbb=2.0.0' >> "$1/haxe_libraries/bbb.hxml"; ask bbb; ask bbb; haxelib path aaa | grep -c 2.0.0; note changed
    (cd "$1/other" && ask bbb); note elsewhere`;
  const files = { 'ask.sh': script, 'src/Main.hx': mainClass('Sys.command("sh", ["ask.sh"].concat(Sys.args()));') };
  writeFiles(project, {
    ...cachedLibrary(sandbox, { name: 'tool', manifest: { main: 'Main' }, files }),
    'other/.haxerc': haxerc('4.3.6'),
    'other/haxe_libraries/bbb.hxml': '-cp .\n-D bbb=3.0.0',
  });
  writeFiles(sandbox.haxeRoot, { '.haxerc': haxerc('4.3.6', 'mixed') });
  const env = countingStarts(sandbox);
  expect(linesOf(await sandbox.haftOk(project, ['haxelib', 'run', 'tool'], { env }))).toEqual([
    ...['-D aaa=1.0.0', '-D bbb=1.0.0', '-D bbb=1.0.0', 'stored after 1'],
    ...['-D bbb=2.0.0', '-D bbb=2.0.0', '1', 'changed after 3'],
    ...['-D bbb=3.0.0', 'elsewhere after 4'],
  ]);
});

test.runIf(isLinux64)(
  'nor do its Neko, its look at the version and a missing library, until the project changes',
  async ({ sandbox }) => {
    const project = projectOf(sandbox);
    sandbox.installHaxe('4.2.5');
    const script = `note() { echo "$1 after $(wc -l < "$HOME/starts" | tr -d ' ')"; }
      optional() { haxelib path extra | grep -E '^-(lib|D)' | cut -c 1-14; haxelib path extra >/dev/null; echo $?; }
      neko -version; haxe -version; note direct
      optional; optional; note missing
      printf '%s\\n' '-cp .' '-D extra=1.0.0' > "$1/haxe_libraries/Extra.hxml"; optional
      NEKOPATH=/elsewhere neko -version; (cd "$1/other" && haxe -version)
      cp "$1/other/.haxerc" "$1"; haxe -version`;
    const files = { 'ask.sh': script, 'Main.hx': mainClass('Sys.command("sh", ["ask.sh"].concat(Sys.args()));') };
    writeFiles(project, { ...cachedLibrary(sandbox, { name: 'tool', files }), 'other/.haxerc': haxerc('4.2.5') });
    const root = cachedRoot(sandbox, 'tool');
    await sandbox.haftOk(project, ['haxe', '-cp', root, '-main', 'Main', '-neko', join(root, 'run.n')]);
    expect(
      linesOf(await sandbox.haftOk(project, ['haxelib', 'run', 'tool'], { env: countingStarts(sandbox) })),
    ).toEqual([
      ...['2.3.0', '4.3.6', 'direct after 1'],
      ...['-lib extra is ', '244', '-lib extra is ', '244', 'missing after 2'],
      ...['-D extra=1.0.0', '0'],
      ...['2.3.0', '4.2.5', '4.2.5'],
    ]);
  },
);

test('lime, openfl and flixel are commands, and need no setup', async ({ sandbox }) => {
  const project = projectOf(sandbox);
  const files = { 'src/Main.hx': mainClass('Sys.println(Sys.getEnv("HAXELIB_RUN_NAME") + " " + Sys.args()[0]);') };
  for (const name of ['lime', 'flixel-tools'])
    writeFiles(project, cachedLibrary(sandbox, { name, manifest: { main: 'Main' }, files }));
  const run = (...words: string[]) => sandbox.haft(project, ['exec', '--', ...words]);
  expect(linesOf(await run('lime', 'build'))).toEqual(['lime build']);
  expect(linesOf(await run('flixel', 'create'))).toEqual(['flixel-tools create']);
  expect(await run('lime', 'setup')).toMatchObject({ code: 0, stdout: '' });
  expect(await run('openfl', 'build')).toMatchObject({ code: 1, stderr: expect.stringContaining('haft add openfl') });
});
