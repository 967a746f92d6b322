import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { built, outcomes, wordApp, wordClass } from '../support/builds';
import { read, writeFiles } from '../support/files';
import { haftScript } from '../support/places';
import { mainClass } from '../support/samples';
import { isWindows, test } from '../support/test';

const macro = (body: string) => `class Word { public static macro function get() return macro $v{${body}}; }`;

test.for([[[]], [['--cold']]])(
  'watch %j follows what a macro reads and lists, anywhere',
  async ([flags], { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const design = writeFiles(join(sandbox.home, 'design'), { 'title.json': '"broken', 'levels/one': '' });
    const body =
      'haxe.Json.parse(sys.io.File.getContent("../design/title.json")) + " " + sys.FileSystem.readDirectory("../design/levels").length';
    const project = sandbox.project(wordApp('4.3.6', { 'src/Word.hx': macro(body) }));
    const watch = sandbox.startHaft(project, ['watch', ...flags]);
    expect(await built(watch, 1)).toContain('failed');
    writeFiles(design, { 'title.json': '"Mended"' });
    await built(watch, 2);
    expect(read(project, 'out.js')).toContain('Mended 1');
    writeFiles(design, { 'levels/two': '' });
    await built(watch, 3);
    expect(read(project, 'out.js')).toContain('Mended 2');
    expect(watch.output.stdout).toBe('');
  },
);

test.skipIf(isWindows)('watch follows a linked source, and a class path that a macro adds', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const outside = writeFiles(join(sandbox.home, 'outside'), {
    'common/Word.hx': wordClass('one'),
    'real/Main.hx': mainClass('trace(Word.get());'),
  });
  const hxml = '-cp src\n--macro addClassPath("../outside/common")\n-main Main\n--interp';
  const project = sandbox.project({ '.haxerc': wordApp('4.3.6')['.haxerc'] ?? '', 'build.hxml': hxml, 'src/keep': '' });
  symlinkSync(join(outside, 'real/Main.hx'), join(project, 'src/Main.hx'));
  const watch = sandbox.startHaft(project, ['watch']);
  await built(watch, 1);
  writeFiles(outside, { 'common/Word.hx': wordClass('two') });
  await expect.poll(() => watch.output.stdout).toContain('two');
  writeFiles(outside, { 'real/Main.hx': mainClass('trace("three");') });
  await expect.poll(() => watch.output.stdout).toContain('three');
});

test('a file that every build writes for its own macro does not make watch build for ever', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const hxml = '-cp src\n-main Main\n-js out.js\n--cmd node -p "Math.random()" > stamp.txt';
  const files = { 'build.hxml': hxml, 'stamp.txt': '', 'src/Word.hx': macro('sys.io.File.getContent("stamp.txt")') };
  const watch = sandbox.startHaft(sandbox.project(wordApp('4.3.6', files)), ['watch']);
  await expect.poll(() => watch.output.stderr).toContain('stamp.txt changes during every build');
  expect(outcomes(watch).length).toBeLessThan(8);
});

test.skipIf(isWindows)('an endless line of output does not fill the memory', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(wordApp('4.3.6', { 'build.hxml': "--cmd head -c 300000000 /dev/zero | tr '\\0' x" }));
  const line = ['-c', 'exec "$@" > /dev/null', '-', process.execPath, '--max-old-space-size=120', haftScript, 'build'];
  expect((await sandbox.run('sh', line, { cwd: project })).code).toBe(0);
});
