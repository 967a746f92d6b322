import { realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect } from 'vitest';
import { realCompilers, wordApp } from '../support/builds';
import { read, writeFiles } from '../support/files';
import { haxerc, mainClass } from '../support/samples';
import { test } from '../support/test';

describe.for(realCompilers)('on Haxe %s', (version) => {
  test('haft complete counts code points, in a file with a mark and CRLF, and on stdin', async ({ sandbox }) => {
    sandbox.installHaxe(version);
    const source = `\ufeff${mainClass('"é😀".toUp').replaceAll('\n', '\r\n')}`;
    const project = sandbox.project(wordApp(version, { 'src/Main.hx': source }));
    expect((await sandbox.haftOk(project, ['complete', 'src/Main.hx:3:12'])).stdout).toBe(
      'toUpperCase\tmethod\t():String\n',
    );
    const unsaved = await sandbox.haftOk(project, ['complete', 'src/Main.hx:3:8', '--stdin', '--json'], {
      input: mainClass('Word.'),
    });
    expect(JSON.parse(unsaved.stdout)).toMatchObject([{ name: 'get' }]);
    for (const place of ['src/Main.hx', 'src/Main.hx:99:1', 'src/Main.hx:1:99', 'Nope.hx:1:1'])
      expect(await sandbox.haft(project, ['complete', place])).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('hint:'),
      });
  });

  test("haft classpaths gives the compiler's own list", async ({ sandbox }) => {
    sandbox.installHaxe(version);
    const project = sandbox.project(
      wordApp(version, { 'build.hxml': '-cp src\n-cp more\n-main Main\n-js out.js', 'more/keep': '' }),
    );
    const { stdout } = await sandbox.haftOk(project, ['build', '--extra', '-v']);
    const real = (paths: string[]) => [...new Set(paths.map((path) => realpathSync(resolve(project, path))))];
    const own = real(/^Classpath: (.*)/m.exec(stdout)?.[1]?.split(';') ?? []);
    const listed = real((await sandbox.haftOk(project, ['classpaths'])).stdout.trim().split('\n'));
    expect([listed.slice(0, 2), [...listed].sort()]).toEqual([
      own.filter((path) => /(src|more)$/.test(path)),
      own.sort(),
    ]);
  });
});

test('haft tags writes a sorted file for the project and std, and spares another file of that name', async ({
  sandbox,
}) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(wordApp('4.3.6'));
  await sandbox.haftOk(join(project, 'src'), ['tags']);
  await sandbox.haftOk(project, ['tags']);
  const lines = read(project, 'tags').trimEnd().split('\n');
  expect(lines).toContain('get\tsrc/Word.hx\t2;"\tf\tclass:Word');
  expect(lines.filter((line) => line.startsWith('Reflect\t') && line.endsWith('\tc'))).toEqual([
    expect.stringContaining(join('js', '_std')),
  ]);
  expect(lines.every((line, index) => (lines[index - 1] ?? '') <= line)).toBe(true);
  writeFiles(project, { tags: 'my notes' });
  expect([(await sandbox.haft(project, ['tags'])).code, read(project, 'tags')]).toEqual([1, 'my notes']);
});

test("completion works in an interpolated string, and in another target's file", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'build.hxml': '-cp back\n-main Main\n-neko api.n\n--next\n-cp front\n-main Main\n-js page.js',
    'back/Main.hx': mainClass("var word = ''; trace('size ${word.le}');"),
    'front/Main.hx': mainClass('js.Browser.doc;'),
  });
  expect((await sandbox.haftOk(project, ['complete', 'back/Main.hx:3:39'])).stdout).toMatch(/^length\t/m);
  expect((await sandbox.haftOk(project, ['complete', 'front/Main.hx:3:17'])).stdout).toMatch(/^document\t/m);
});
