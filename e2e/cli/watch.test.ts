import { existsSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect } from 'vitest';
import { unpackedFolder } from '../setup/toolchains';
import { isAlive, realCompilers, wordApp, wordClass } from '../support/builds';
import { type Files, read, writeFiles } from '../support/files';
import { mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { isWindows, test } from '../support/test';

async function watching(sandbox: Sandbox, files: Files, ...flags: string[]) {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(wordApp('4.3.6', files));
  const running = sandbox.startHaft(project, ['watch', ...flags]);
  const builds = () => running.output.stderr.match(/Build (succeeded|failed)/g)?.length ?? 0;
  const reasons = () => running.output.stderr.match(/^.* changed$/gm) ?? [];
  const edit = async (changes: Files) => {
    const before = builds();
    writeFiles(project, changes);
    await expect.poll(builds).toBeGreaterThan(before);
  };
  await expect.poll(builds).toBe(1);
  return { ...running, project, builds, reasons, edit };
}

test('sources beside the hxml are watched, and outputs are not', async ({ sandbox }) => {
  const files = {
    'build.hxml': '-main Main\n-js out.js',
    'Main.hx': mainClass('trace(Word.get());'),
    'Word.hx': wordClass('a'),
  };
  const { project, reasons, edit } = await watching(sandbox, files);
  await edit({ 'Word.hx': wordClass('second'), 'notes.log': 'x' });
  expect(read(project, 'out.js')).toContain('second');
  await edit({ 'Main.hx': mainClass('') });
  expect(reasons()).toEqual(['Word.hx changed', 'Main.hx changed']);
});

test('linked libraries, resources, includes, pins and extra paths are watched', async ({ sandbox }) => {
  const library = writeFiles(join(sandbox.home, 'words'), { 'Word.hx': wordClass('linked') });
  const files = {
    'src/Word.hx': null,
    'build.hxml': 'common.hxml\n-lib words\n-resource text/en.txt@en\n-js out.js',
    'common.hxml': '-cp src\n-main Main',
    'haxe_libraries/words.hxml': `-cp ${library}`,
    'text/en.txt': 'a',
    'src/Main.hx': mainClass('trace(Word.get(), haxe.Resource.getString("en"));'),
  };
  const { project, output, edit } = await watching(sandbox, files, '--path', 'art');
  await edit({ '../words/Word.hx': wordClass('relinked') });
  expect(read(project, 'out.js')).toContain('relinked');
  await edit({ 'text/en.txt': 'abc' });
  expect(read(project, 'out.js')).toContain(btoa('abc'));
  await edit({ 'art/new/hero.png': 'x' });
  await edit({ 'haxe_libraries/words.hxml': `-cp ${library}\n-D more` });
  await edit({ 'common.hxml': '-cp src\n-main Main\nlater.hxml' });
  await edit({ 'later.hxml': '-D mended' });
  expect(output.stderr.match(/Build \w+/g)?.slice(-2)).toEqual(['Build failed', 'Build succeeded']);
});

test.skipIf(isWindows)('the last run ends, with its children', async ({ sandbox }) => {
  const game = (level: number) => mainClass(`Sys.command("sleep 600 & echo $! >> pids; wait # ${level}");`);
  const files = { 'build.hxml': '-cp src\n-main Main\n-neko out.n', 'src/Main.hx': game(0), pids: '' };
  const { project, child, finished, edit } = await watching(sandbox, files, '--run');
  const living = () => read(project, 'pids').split('\n').filter(Boolean).map(Number).map(isAlive);
  for (const level of [1, 2]) {
    await expect.poll(living).toHaveLength(level);
    await edit({ 'src/Main.hx': game(level) });
  }
  await expect.poll(living).toEqual([false, false, true]);
  child.kill('SIGINT');
  await finished;
  await expect.poll(living).toEqual([false, false, false]);
});

test('saves during a build make one more build, which has the last edit', async ({ sandbox }) => {
  const { project, reasons, builds, edit } = await watching(sandbox, {
    'build.hxml': '-cp src\n-main Main\n-js out.js\n--macro Gate.wait()',
    // In the cache, since Watch follows what a macro looks at anywhere else.
    'src/Gate.hx': `class Gate { static function wait() while (sys.FileSystem.exists(${JSON.stringify(join(sandbox.cache, 'hold'))})) Sys.sleep(0.02); }`,
  });
  writeFiles(sandbox.cache, { hold: '' });
  writeFiles(project, { 'src/Word.hx': wordClass('slow') });
  await expect.poll(reasons).toHaveLength(1);
  for (const word of ['one', 'two', 'three']) {
    writeFiles(project, { 'src/Word.hx': wordClass(word) });
    await new Promise((resolve) => setTimeout(resolve, 400));
  }
  writeFiles(sandbox.cache, { hold: null });
  await expect.poll(builds).toBe(3);
  expect(read(project, 'out.js')).toContain('three');
  await edit({ 'src/Main.hx': mainClass('') });
  expect(reasons()).toEqual(['src/Word.hx changed', 'src/Word.hx changed', 'src/Main.hx changed']);
});

async function serving(sandbox: Sandbox, version: string, files: Files = {}) {
  sandbox.installHaxe(version);
  const project = sandbox.project(wordApp(version, files));
  const running = sandbox.startHaft(project, ['server', '--port', '0']);
  await expect.poll(() => running.output.stdout).toMatch(/:\d+\n/);
  const port = Number(running.output.stdout.split(':')[1]);
  const ask = (request: string) => {
    const socket = connect(port, '127.0.0.1');
    socket.write(request);
    return text(socket);
  };
  return { ...running, project, port, ask, pid: Number(/process (\d+)/.exec(running.output.stderr)?.[1]) };
}

describe.for(realCompilers)('haft server on Haxe %s', (version) => {
  test('the real client builds both targets, with pins resolved, and gets completions', async ({ sandbox }) => {
    const { project, port } = await serving(sandbox, version, {
      'build.hxml': '-lib own\n-main Main\n--each\n-js out.js\n--next\n-neko out.n',
      'haxe_libraries/own.hxml': '-cp src',
    });
    const client = (...args: string[]) =>
      sandbox.run(join(unpackedFolder, `haxe-${version}`, 'haxe'), ['--connect', String(port), ...args], {
        cwd: project,
        env: { LD_LIBRARY_PATH: join(unpackedFolder, 'neko') },
      });
    expect((await client('build.hxml')).code).toBe(0);
    expect(['out.js', 'out.n'].map((name) => existsSync(join(project, name)))).toEqual([true, true]);
    const offset = read(project, 'src/Main.hx').indexOf('get()');
    expect((await client('-lib', 'own', '--display', `src/Main.hx@${offset}`)).stderr).toContain('n="get"');
    expect((await client('-main', 'Nope', '-js', 'x.js')).code).toBe(1);
  });
});

test('the editor port runs nothing for a web page, and a taken port is explained', async ({ sandbox }) => {
  const { project, port, ask } = await serving(sandbox, '4.3.6');
  expect(await ask('POST / HTTP/1.1\r\n\r\n--cmd echo x > ran\n\0').catch(() => '')).toBe('');
  expect(await ask('--version\n\0')).toContain('4.3.6');
  expect(existsSync(join(project, 'ran'))).toBe(false);
  const second = await sandbox.haft(project, ['server', '--port', String(port)]);
  expect([second.code, second.stderr]).toEqual([1, expect.stringContaining(`127.0.0.1:${port}`)]);
});

test.for(['SIGINT', 'SIGKILL'] as const)('after %s even a busy server is gone', async (signal, { sandbox }) => {
  const { project, child, pid, ask } = await serving(sandbox, '4.3.6', {
    'src/Spin.hx': 'class Spin { static function go() { sys.io.File.saveContent("begun", ""); while (true) {} } }',
  });
  const stuck = ask('-cp src\n--macro Spin.go()\n-js out.js\n\0').catch(() => '');
  await expect.poll(() => existsSync(join(project, 'begun'))).toBe(true);
  expect(isAlive(pid)).toBe(true);
  child.kill(signal);
  await stuck;
  await expect.poll(() => isAlive(pid)).toBe(false);
  await expect(ask('--version\n\0')).rejects.toMatchObject({ code: 'ECONNREFUSED' });
});
