import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { ProblemReader } from '../../shared/problems/reader';
import { built, outcomes, realCompilers, wordApp, wordClass } from '../support/builds';
import { read, writeFiles } from '../support/files';
import { mainClass } from '../support/samples';
import { test } from '../support/test';

test('a build that fails only on the server passes, and is cold from then on', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(
    wordApp('4.3.6', {
      'build.hxml': '-cp src\n-main Main\n-js out.js\n-cmd echo ran>> ran.txt',
      'src/Main.hx': mainClass('#if haft_cache onlyWarm(); #end'),
    }),
  );
  const watch = sandbox.startHaft(project, ['watch']);
  expect(await built(watch, 1)).toMatch(/succeeded [^(]*$/);
  appendFileSync(join(project, 'src/Main.hx'), '// edited');
  expect(await built(watch, 2)).toMatch(/succeeded [^(]*$/);
  expect(watch.output.stderr).toMatch(/A cold build passes.*onlyWarm[\s\S]*Building cold, because .*onlyWarm/);
  expect(watch.output.stderr.match(/Checking that/g)).toHaveLength(1);
  expect(read(project, 'ran.txt').match(/ran/g)).toHaveLength(2);
  expect(await built(sandbox.startHaft(project, ['watch']), 1)).not.toContain('warm');
});

test('a typo shows before the cold build agrees, once, and its mending does not wait', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  // The server's process is the first to come here. Any other waits for as long as the file `hold` exists.
  const gate = `class Gate { public static function pass() if (!haxe.macro.Context.defined("haft_cache")) while (sys.FileSystem.exists("hold")) Sys.sleep(0.02); }`;
  const hxml = '-cp src\n--macro Gate.pass()\n-main Main\n-js out.js';
  const project = sandbox.project(wordApp('4.3.6', { 'src/Gate.hx': gate, 'build.hxml': hxml, hold: '' }));
  const watch = sandbox.startHaft(project, ['watch']);
  const withTypo = async (typo: string) => {
    writeFiles(project, { 'src/Word.hx': wordClass('x').replace('"x"', typo) });
    await expect.poll(() => watch.output.stderr).toMatch(new RegExp(`Unknown identifier : ${typo}[^]*Checking that`));
  };
  await built(watch, 1);
  await withTypo('oops');
  expect(outcomes(watch)).toHaveLength(1);
  writeFiles(project, { 'src/Word.hx': wordClass('mended') });
  expect(await built(watch, 2)).toMatch(/succeeded .*\(warm\)/);
  await withTypo('again');
  writeFiles(project, { hold: null });
  expect(await built(watch, 3)).toContain('failed');
  expect(watch.output.stderr.match(/Unknown identifier : again/g)).toHaveLength(1);
});

test.for(realCompilers)("a macro's Context.info is no error on Haxe %s's server", async (version, { sandbox }) => {
  sandbox.installHaxe(version);
  const note = `class Note { public static macro function it() {
    haxe.macro.Context.info("so you know", haxe.macro.Context.currentPos());
    haxe.macro.Context.warning("take care", haxe.macro.Context.currentPos());
    return macro 1; } }`;
  const project = sandbox.project(
    wordApp(version, { 'src/Note.hx': note, 'src/Main.hx': mainClass('trace(Note.it());') }),
  );
  const watch = sandbox.startHaft(project, ['watch']);
  expect(await built(watch, 1)).toContain('(warm)');
  await expect.poll(() => watch.output.stdout).toContain('so you know');
  const reader = new ProblemReader();
  for (const line of watch.output.stdout.split('\n')) reader.read('out', line);
  for (const line of watch.output.stderr.split('\n')) reader.read('err', line);
  expect(reader.problems.map(({ kind }) => kind)).toEqual(['info', 'warning']);
  expect(await built(sandbox.startHaft(project, ['watch', '--cold']), 1)).not.toContain('warm');
});
