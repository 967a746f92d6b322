import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import type { Files } from '../../../e2e/support/files';
import { corpusFolder } from '../../../e2e/support/places';
import type { Sandbox } from '../../../e2e/support/sandbox';
import { cachedLibrary } from '../../../e2e/support/shims';
import { hasCorpus, test } from '../../../e2e/support/test';
import { readingOf } from '../graph/pins/reading';
import { ProjectState } from '../project/state';
import { layoutOf } from '../storage/layout';
import { fromRoot } from '../system/shown-path';
import { describe } from '.';
import type { BuildRequest } from './description';
import { parseHaxeXml } from './lime/xml';
import { describeState } from './project-files';

const readingIn = (sandbox: Sandbox, folder: string) =>
  readingOf({ folder, layout: layoutOf(sandbox.host()), env: {}, version: '4.3.6' }, 'linux');

/** Describes the first of the files. */
function described(sandbox: Sandbox, files: Files, subject: Partial<BuildRequest> = {}) {
  const cwd = sandbox.project(files);
  const description = describe(readingIn(sandbox, cwd), {
    file: join(cwd, Object.keys(files)[0] ?? ''),
    cwd,
    ...subject,
  });
  const shown = (list: 'files' | 'classPaths' | 'inputs' | 'outputs') =>
    description[list].map((path) => fromRoot(cwd, path));
  const needs = description.libraries.map(({ name, version, condition }) =>
    [name, version, condition].filter(Boolean).join(' '),
  );
  return { ...description, shown, needs };
}

const game = (body: string) => `<project><app main="Main"/>${body}</project>`;

test('an hxml names libraries in any include, in every form, and through its targets', ({ sandbox }) => {
  const { needs, shown, problems, targets } = described(sandbox, {
    'build.hxml':
      'bin/deep/all.hxml\n--each\n--jvm a.jar\n--next\n-hl c/main.c\n--next\n-hl a.hl\n-r data.txt@x\ngone.hxml',
    'bin/deep/all.hxml': '-lib a # why\n--library=b:1.0.0\n-L c:git:https://example.com/c#main\nbin/deep/all.hxml',
  });
  expect(new Set(needs)).toEqual(new Set(['a', 'b 1.0.0', 'c git:https://example.com/c#main', 'hxjava', 'hashlink']));
  expect(targets).toEqual(['jvm a.jar', 'hl c/main.c', 'hl a.hl']);
  expect(shown('files')).toEqual(['build.hxml', 'bin/deep/all.hxml', 'gone.hxml']);
  expect(shown('inputs')).toEqual(['data.txt']);
  expect(problems.map(({ failure }) => failure.code)).toEqual(['hxml-cycle', 'hxml-missing']);
});

test("Heaps' resources are inputs", ({ sandbox }) => {
  expect(described(sandbox, { 'a.hxml': '-lib heaps\n-cp src' }).shown('inputs')).toEqual(['res', 'src/res']);
  expect(described(sandbox, { 'a.hxml': '-lib heaps\n-D resourcesPath=art;data' }).shown('inputs')).toEqual([
    'art',
    'data',
  ]);
});

test("Lime's conditions are judged for the target, or listed for every target", ({ sandbox }) => {
  const files = {
    'project.xml': game(`<set name="V" value="1.0.0" if="web"/><set name="V" value="2.0.0" unless="web"/>
      <haxelib name="always" version="\${V}"/><haxelib name="both" if="desktop debug"/>
      <section if="mobile || html5" unless="android"><haxelib name="either"/></section>
      <haxelib name="given" if="mods"/><haxelib name="modern" if="\${\${haxe} >= 4.0.0}"/>
      <define name="sure"/><haxelib name="never" unless="sure"/><haxelib name="off" if="false"/>
      <haxeflag name="-lib" value="flagged" if="hl"/>`),
  };
  const needsFor = (subject: Partial<BuildRequest>) => described(sandbox, files, subject).needs;
  expect(needsFor({ target: 'html5' })).toEqual(['always 1.0.0', 'either', 'modern', 'lime']);
  expect(needsFor({ target: 'linux', debug: true })).toEqual(['always 2.0.0', 'both', 'modern', 'lime', 'hxcpp']);
  expect(needsFor({ target: 'hl', extra: ['-Dmods'] })).toEqual(['always 2.0.0', 'given', 'modern', 'flagged', 'lime']);
  expect(needsFor({}).sort()).toEqual([
    ...['always 1.0.0', 'always 2.0.0', 'both if desktop debug', 'either if mobile || html5, unless android'],
    ...['flagged if hl', 'given if mods', 'hxcpp if cpp', 'lime', 'modern'],
  ]);
});

test("Lime's includes count from their own file, end on a cycle, and come from libraries too", ({ sandbox }) => {
  const engine = '<project><haxelib name="stage"/><section if="setup"><haxelib name="demos"/></section></project>';
  const { needs, shown, site, libraries, unknown } = described(sandbox, {
    'project.xml': game(
      '<include path="config"/><include path="no.xml" noerror="true"/><haxelib name="engine"/><haxelib name="own" path="libs\\own"/>',
    ),
    'config/include.xml':
      '<x><include path="../project.xml"/><assets path="art"/><source path="code"/><set name="BUILD_DIR" value="build"/></x>',
    'libs/own/include.lime': '<x><icon path="icon.svg"/></x>',
    ...cachedLibrary(sandbox, { name: 'engine', files: { 'include.xml': engine } }),
  });
  expect(needs.sort()).toEqual(['engine', 'hxcpp if cpp', 'lime', 'own', 'stage']);
  expect(libraries.find(({ name }) => name === 'stage')?.via).toBe('engine');
  expect(shown('inputs')).toEqual(['config/art', 'libs/own/icon.svg']);
  expect(shown('classPaths')).toEqual(['', 'config/code', 'config', 'libs/own']);
  expect(shown('outputs')).toEqual(['project.xml.hxml', 'build']);
  expect(site).toMatch(/build.html5.bin$/);
  expect(unknown).toEqual(['what the include file of stage adds']);
});

test('a project.hxp is not run, and says that the rest is unknown', ({ sandbox }) => {
  const { needs, unknown } = described(
    sandbox,
    { 'project.hxp': '@:compiler("-lib extra")\nclass Game {}' },
    { target: 'html5' },
  );
  expect(needs).toEqual(['hxp', 'extra', 'lime']);
  expect(unknown).toEqual([expect.stringContaining('project.hxp')]);
});

test("what Haxe's XML parser accepts is read, and what it refuses is placed", () => {
  const loose = `junk <?xml version="1.0"?><!DOCTYPE p [<!ENTITY a "b">]><!-- a -- b -->
    < p a="1<2 & 3>2 &amp; &#65;"b='"'><![CDATA[<no>]]> & <config:ios x = "1" /></ p ><second/>`;
  expect(parseHaxeXml(loose, 'x')).toEqual({
    name: 'p',
    attributes: new Map(Object.entries({ a: '1<2 & 3>2 & A', b: '"' })),
    children: [{ name: 'config:ios', attributes: new Map([['x', '1']]), children: [] }],
  });
  expect(() => parseHaxeXml('<a>\n<b>\n</a>', 'x')).toThrow('x:3 is not valid XML: expected </b>');
  const escaped = (text: string) => text.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  fc.assert(
    fc.property(fc.string(), (value) => parseHaxeXml(`<a v="${escaped(value)}"/>`, 'x').attributes.get('v') === value),
  );
});

test.skipIf(!hasCorpus)('every real hmm, Lime and Flow project is described without a problem', ({ sandbox }) => {
  for (const kind of ['hmm', 'lime', 'flow'])
    for (const name of readdirSync(join(corpusFolder, kind))) {
      const folder = join(corpusFolder, kind, name);
      const reading = readingIn(sandbox, folder);
      const hmm = kind === 'hmm' ? [describe(reading, { file: join(folder, 'hmm.json'), cwd: folder })] : [];
      const all = [...hmm, ...describeState(new ProjectState(folder), reading)];
      expect(
        all.flatMap(({ problems }) => problems),
        name,
      ).toEqual([]);
      expect(all.flatMap(({ libraries }) => libraries).length, name).toBeGreaterThan(0);
    }
});
