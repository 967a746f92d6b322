import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { built, pinStandIn, realCompilers, wordApp, wordClass } from '../support/builds';
import { type Files, read, writeFiles } from '../support/files';
import { haxerc, mainClass, pinText } from '../support/samples';
import type { Running, Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const projectXml = (more = '') =>
  `<project>\n<app main="Main" path="Export" />\n<source path="src" />\n<assets path="art" />\n${more}\n</project>`;

async function game(sandbox: Sandbox, files: Files = {}, limeFiles: Files = {}) {
  sandbox.installHaxe('4.3.6');
  for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name: 'openfl', version });
  const own = {
    'project.xml': projectXml(),
    'build.hxml': null,
    'haxe_libraries/openfl.hxml': pinText('openfl', '1.0.0'),
  };
  const project = sandbox.project(wordApp('4.3.6', { ...own, ...files }));
  return { project, lime: await pinStandIn(sandbox, project, 'lime', undefined, limeFiles) };
}

async function previewOf({ output }: Running): Promise<string> {
  await expect.poll(() => output.stderr).toContain('Preview at');
  return /Preview at (\S+)/.exec(output.stderr)?.[1] ?? '';
}

const pageAt = async (address: string) => (await fetch(address)).text();

test.for(realCompilers)(
  'on Haxe %s, Watch on html5 is warm, runs in the preview, and leaves no port behind',
  async (version, { sandbox }) => {
    sandbox.installHaxe(version);
    const { project } = await game(sandbox, { '.haxerc': haxerc(version) });
    const watch = sandbox.startHaft(project, ['watch', '--run']);
    expect(await built(watch, 1)).toContain('(warm)');
    const address = await previewOf(watch);
    expect(await pageAt(address)).toMatch(/<p>game<\/p>[\s\S]*client\.js/);

    writeFiles(project, { 'src/Word.hx': wordClass('x').replace('"x"', 'oops') });
    expect(await built(watch, 2)).toContain('failed');
    expect(watch.output.stderr).toMatch(/Unknown identifier : oops[\s\S]*Checking that with a cold build/);
    writeFiles(project, { 'src/Word.hx': wordClass('second') });
    expect(await built(watch, 3)).toContain('(warm)');
    expect(await pageAt(`${address}game.js`)).toContain('second');
    expect(read(project, 'calls')).not.toMatch(/^run /m);
    expect(read(project, 'Export/html5/haxe/release.hxml') + read(project, 'project.xml.hxml')).not.toContain(
      'connect',
    );
  },
);

test("an asset that a library's macro embeds is not stale in a warm build", async ({ sandbox }) => {
  const embed =
    'class Embed { public static macro function text() return macro $v{sys.io.File.getContent("art/a.txt")}; }';
  const { project } = await game(sandbox, { 'src/Main.hx': mainClass('trace(Embed.text());'), 'art/a.txt': 'before' });
  await sandbox.haftOk(project, ['download']);
  writeFiles(join(sandbox.cache, 'openfl/1.0.0/haxelib/src'), { 'Embed.hx': embed });
  const watch = sandbox.startHaft(project, ['watch']);
  await built(watch, 1);
  writeFiles(project, { 'art/a.txt': 'after' });
  expect(await built(watch, 2)).toContain('(warm)');
  expect(read(project, 'Export/html5/bin/game.js')).toContain('"after"');
});

test("Lime's own steps run again only when more than Haxe code has changed", async ({ sandbox }) => {
  const { project } = await game(sandbox, { 'project.xml': projectXml('<assets path="art" />'), 'art/a.txt': '' });
  const watch = sandbox.startHaft(project, ['watch']);
  const limeRuns = () => read(project, 'calls').match(/^build/gm)?.length;
  await built(watch, 1);
  writeFiles(project, { 'src/Main.hx': mainClass('trace("edited");') });
  await built(watch, 2);
  expect([limeRuns(), read(project, 'Export/html5/bin/game.js').includes('edited')]).toEqual([1, true]);
  writeFiles(project, { 'art/b.txt': '' });
  await built(watch, 3);
  expect(limeRuns()).toBe(2);
});

test('a project that sets variables for its macros is built cold', async ({ sandbox }) => {
  const { project } = await game(sandbox, { 'project.xml': projectXml('<setenv name="LEVEL" value="2" />') });
  const watch = sandbox.startHaft(project, ['watch']);
  expect(await built(watch, 1)).toMatch(/succeeded [^(]*$/);
  expect(watch.output.stderr).toMatch(/Building cold, because .*setenv/);
});

test('completion follows a pin before the next build, and an overridden version is named', async ({ sandbox }) => {
  const asked = '<haxelib name="openfl" version="1.*" /><haxelib name="absent" />';
  const { project } = await game(sandbox, { 'project.xml': projectXml(asked) });
  const first = await sandbox.haftOk(project, ['build']);
  expect(first.stderr).toContain('project.xml needs absent, which is not pinned');
  expect(first.stderr).not.toContain('asks for');
  writeFiles(project, { 'haxe_libraries/openfl.hxml': pinText('openfl', '2.0.0') });
  await sandbox.haftOk(project, ['complete', 'src/Main.hx:3:3']);
  expect(read(project, 'project.xml.hxml')).toContain(join('openfl', '2.0.0'));
  expect((await sandbox.haftOk(project, ['build'])).stderr).toContain('asks for openfl 1.*, but its pin is 2.0.0');
});

test("Lime from git gets its tools built with consent, and the project's pins stay", async ({ sandbox }) => {
  const tools = {
    'tools/tools.hxml': '-lib format\n-lib hxp\n-main Main\n-neko tools.n',
    'tools/Main.hx': mainClass(''),
  };
  const { project, lime } = await game(sandbox, {}, tools);
  for (const name of ['format', 'hxp']) await sandbox.mirror.publish({ name, version: '1.0.0' });
  const refused = await sandbox.haft(project, ['build', '--ignore-scripts']);
  expect([refused.code, refused.stderr]).toEqual([1, expect.stringContaining('allow the script')]);
  expect((await sandbox.haft(project, ['complete', 'src/Main.hx:3:3'])).stderr).toContain('no tools/tools.n');
  expect(existsSync(join(project, 'calls'))).toBe(false);
  await sandbox.haftOk(project, ['build']);
  expect(existsSync(join(lime, 'tools/tools.n'))).toBe(true);
  expect(existsSync(join(project, 'haxe_libraries/hxp.hxml'))).toBe(false);

  writeFiles(lime, { 'tools/tools.n': null });
  const typed = await sandbox.haftOk(project, ['exec', '--', 'lime', 'display', 'project.xml', 'html5']);
  expect([typed.stdout, existsSync(join(lime, 'tools/tools.n'))]).toEqual([expect.stringMatching(/^-cp /), true]);
});

test('a build fetches the library that its target implies', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  for (const name of ['hashlink', 'helper']) await sandbox.mirror.publish({ name, version: '1.0.0' });
  const project = sandbox.project(
    wordApp('4.3.6', {
      'build.hxml': '-cp src\n-main Main\n-hl out/main.c',
      'haxe_libraries/hashlink.hxml': `${pinText('hashlink', '1.0.0')}\n-lib helper`,
      'haxe_libraries/helper.hxml': pinText('helper', '1.0.0'),
    }),
  );
  await sandbox.haft(project, ['build']);
  expect(['hashlink', 'helper'].filter((name) => existsSync(join(sandbox.cache, name)))).toHaveLength(2);
});

test('a Heaps program without a page of its own gets the canvas that it looks for', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(
    wordApp('4.3.6', {
      'build.hxml': '-cp src\n-D heaps=2.1.0\n-main Main\n-js out.js',
      'src/Main.hx': mainClass('trace(js.Browser.document.getElementById("webgl"));'),
    }),
  );
  expect(await pageAt(await previewOf(sandbox.startHaft(project, ['run'])))).toMatch(/<canvas id="webgl".*\n.*out\.js/);
});
