import { existsSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { parseLixLine } from '../../electron/cli/lix/flags';
import { read, writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedLibrary, cachedRoot, linesOf } from '../support/shims';
import { test } from '../support/test';

const lixIn = (sandbox: Sandbox, cwd: string) => (line: string) => sandbox.haftOk(cwd, ['lix', ...line.split(' ')]);
const refusalIn = (sandbox: Sandbox, cwd: string) => async (line: string) => {
  const { code, stderr } = await sandbox.haft(cwd, ['lix', ...line.split(' ')]);
  expect(code).toBe(1);
  return stderr;
};

test('install, its shorthands and its flags write the pins that lix writes', async ({ sandbox }) => {
  const { mirror } = sandbox;
  await mirror.publish({ name: 'aaa', version: '1.0.0', dependencies: { bbb: '' } });
  await mirror.publish({ name: 'bbb', version: '2.0.0' });
  await mirror.publish({ name: 'own', version: '1.0.0' }, { host: 'libs.example.com' });
  for (const [address, name] of [
    ['haxetink/tink_x', 'tink_x'],
    ['MVCoconut/coconut.x', 'coconut.x'],
  ] as const)
    mirror.repository(`github.com/${address}`).commit(libraryFiles({ name, version: '0.1.0' }));
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6') });
  const lix = lixIn(sandbox, project);
  const pin = (name: string) => read(project, `haxe_libraries/${name}.hxml`);

  expect(await lix('--flat install haxelib:aaa --silent')).toMatchObject({ stdout: '', stderr: '' });
  expect(pin('aaa')).toBe(pinText('aaa', '1.0.0', { dependencies: ['bbb'] }));
  expect(existsSync(join(project, 'haxe_libraries/bbb.hxml'))).toBe(false);
  await lix('+lib aaa');
  expect(pin('bbb')).toBe(pinText('bbb', '2.0.0'));
  await lix('install haxelib:bbb#2.0.0 as other#9.9.9');
  expect(pin('other')).toContain('-D other=9.9.9');
  await lix('+tink x');
  await lix('+coco x');
  expect(pin('tink_x') + pin('coconut.x')).toMatch(/gh:\/\/github.com\/haxetink\/tink_x#.*MVCoconut\/coconut\.x#/s);
  await lix('+lib own --haxelib-url https://libs.example.com/');
  expect(pin('own')).toContain('url=https%3A%2F%2Flibs.example.com');
  expect(await refusalIn(sandbox, project)('install aaa')).toContain('haxelib:aaa');

  writeFiles(cachedRoot(sandbox, 'aaa'), { 'src/Aaa.hx': 'damaged' });
  await lix('install haxelib:aaa --force');
  expect(read(cachedRoot(sandbox, 'aaa'), 'src/Aaa.hx')).toContain('aaa 1.0.0');
});

test('tokens given as flags reach their host and no file', async ({ sandbox }) => {
  const { mirror } = sandbox;
  writeFiles(sandbox.haftHome, { 'settings.json': '{"sendTokensToMirror":true}' });
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6') });
  for (const [host, flag] of [
    ['github', '--gh-credentials me:made-up'],
    ['gitlab', '--gl-private-token made-up'],
  ] as const) {
    mirror.repository(`${host}.com/o/r`).commit(libraryFiles({ name: host, version: '1.0.0' }));
    await lixIn(sandbox, project)(`install ${host}:o/r ${flag}`);
    expect(mirror.requests.some((request) => request.host.includes(host) && request.headers.authorization)).toBe(true);
    expect(read(project, `haxe_libraries/${host}.hxml`)).not.toContain('made-up');
  }
});

test('the global scope is changed only with --global', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'aaa', version: '1.0.0' });
  expect(await refusalIn(sandbox, sandbox.home)('+lib aaa')).toContain('--global');
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6') });
  await lixIn(sandbox, project)('+lib aaa -g');
  expect(read(sandbox.cache, 'aaa.hxml')).toBe(pinText('aaa', '1.0.0'));
  expect(read(sandbox.haxeRoot, '.haxerc')).toBe(haxerc('stable', 'mixed'));
  expect(existsSync(join(project, 'haxe_libraries'))).toBe(false);
});

test('scopes and compilers', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({});
  const lix = lixIn(sandbox, project);
  const refusal = refusalIn(sandbox, project);
  expect(linesOf(await lix('scope'))).toEqual([`[global] ${sandbox.haxeRoot}`]);
  expect(await refusal('scope delete')).toContain('cannot be deleted');
  await lix('scope create');
  expect([linesOf(await lix('scope')), read(project, '.haxerc')]).toEqual([[`[local] ${project}`], haxerc('4.3.6')]);

  expect(await refusal('use haxe 4.1.5')).toContain('not installed');
  await lix('download haxe 4.1.5');
  expect(read(project, '.haxerc')).toBe(haxerc('4.3.6'));
  await lix('use haxe 4.1.5');
  expect(read(project, '.haxerc')).toBe(haxerc('4.1.5'));
  await lix('install haxe nightly');
  expect(read(project, '.haxerc')).toBe(haxerc('1a2b3c4'));
  const requests = sandbox.mirror.requests.length;
  await lix('use haxe stable');
  expect((await lix('haxe-versions')).stdout).toMatch(/ -> 4\.3\.6\n {4}4\.1\.5\n.*1a2b3c4 \(2025-07-04/s);
  expect(sandbox.mirror.requests).toHaveLength(requests);
  await lix('scope delete');
  expect(existsSync(join(project, '.haxerc'))).toBe(false);
});

test('download, for a project and for one address', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'aaa', version: '1.0.0' });
  const project = sandbox.project({
    ...appFiles('4.3.6', ['aaa']),
    'haxe_libraries/aaa.hxml': pinText('aaa', '1.0.0'),
  });
  const lix = lixIn(sandbox, project);
  await lix('download');
  expect((await lix('build.hxml')).stdout).toContain('uses aaa 1.0.0');

  const line = '--silent download haxelib:/aaa#1.0.0 into my/place';
  expect((await lix(line.replace('--silent ', ''))).stderr).toContain('Downloaded aaa 1.0.0');
  writeFiles(sandbox.cache, { 'my/place/haxelib.json': 'edited' });
  await lix(line);
  expect(read(sandbox.cache, 'my/place/haxelib.json')).toBe('edited');
  expect(await refusalIn(sandbox, project)(line.replace('into', 'as'))).toContain('already exists');
  expect(await refusalIn(sandbox, project)(line.replace('my/place', '../out'))).toContain('outside the library cache');
  await refusalIn(sandbox, project)(`${line.replace('aaa', 'ghost')} --force`);
  expect(read(sandbox.cache, 'my/place/haxelib.json')).toBe('edited');
  await lix(`${line} --force`);
  expect(read(sandbox.cache, 'my/place/haxelib.json')).toContain('"aaa"');
});

test('dev, and the ways to run something', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const tool = {
    manifest: { main: 'Main' },
    files: { 'src/Main.hx': mainClass('Sys.print("tool " + Sys.args()[0]);') },
  };
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'scripts/Main.hx': mainClass('Sys.print("script " + Sys.args()[0]);'),
    ...cachedLibrary(sandbox, { name: 'aaa', ...tool }),
  });
  writeFiles(join(project, 'local'), libraryFiles({ name: 'local', version: '0.1.0', ...tool }));
  const lix = lixIn(sandbox, project);
  for (const line of ['run aaa x', 'aaa x', 'run-haxelib local x']) expect((await lix(line)).stdout).toBe('tool x');
  expect((await lix('Main x')).stdout).toBe('script x');
  expect((await lix('-lib aaa --run Main x')).stdout).toBe('tool x');
  await lix('dev local local');
  expect(read(project, 'haxe_libraries/local.hxml')).toContain('-cp ${SCOPE_DIR}/local/src');
  expect(await refusalIn(sandbox, project)('dowload')).toContain('Did you mean download?');
  expect((await lix('-v')).stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  for (const line of ['help', '--help', '-help', '?', '/?'])
    expect((await lix(line)).stdout).toContain('haxe-versions');
});

test('a flag means the same anywhere on the line', () => {
  const words = fc.array(fc.string().filter((word) => !word.startsWith('-')));
  const property = fc.property(words, words, (before, after) => {
    expect(parseLixLine([...before, '--haxelib-url', 'u', '-g', ...after])).toEqual({
      flags: { haxelibUrl: 'u', global: true },
      words: [...before, ...after],
    });
  });
  fc.assert(property);
});
