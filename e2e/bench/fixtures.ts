import { join } from 'node:path';
import { commit, type Files, git, writeFiles } from '../support/files';
import { appFiles, haxerc, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';

const range = (length: number) => Array.from({ length }, (_, index) => index);

const classText = (name: string, methods: number, uses = '') =>
  `class ${name} {\n\tpublic static var mark = "none";\n${range(methods)
    .map(
      (index) =>
        `\tpublic static function f${index}(xs:Array<Int>):String {\n\t\tvar byKey = [for (x in xs) if (x > ${index}) "k" + x => x * ${index + 2}];\n\t\tvar parts = [for (key => value in byKey) '$key=$value'];\n\t\treturn parts.join(",") + mark${uses};\n\t}\n`,
    )
    .join('')}}\n`;

/** Libraries of 60 files on a haxelib server with no redirect, and a project that pins them all. */
export async function downloadProject(sandbox: Sandbox, size: number): Promise<string> {
  const host = 'libs.example.com';
  const registry = encodeURIComponent(`https://${host}/`);
  const pins: Files = {};
  for (const name of range(size).map((index) => `lib${size}x${index}`)) {
    const files = Object.fromEntries(
      range(58).map((index) => [`src/pack${index % 6}/C${index}.hx`, classText(`C${index}`, 8)]),
    );
    await sandbox.mirror.publish({ name, version: '1.0.0', files }, { host });
    pins[`haxe_libraries/${name}.hxml`] = pinText(name, '1.0.0', {
      url: `haxelib:/${name}?url=${registry}#1.0.0`,
      tail: `haxelib_${registry}`,
    });
  }
  // With a version number, lix would ask haxe.org on every run, and be slower still.
  return sandbox.project(
    { '.haxerc': haxerc(join(sandbox.haxeRoot, 'versions', '4.3.6')), ...pins },
    `download ${size}`,
  );
}

/** A repository whose libraries are all in the cache. Each needs up to four later ones, and one in ten differs from HEAD. */
export function graphProject(sandbox: Sandbox, size: number): string {
  const nameOf = (index: number) => `lib${size}g${index}`;
  const needsOf = (index: number) =>
    [...new Set([3 * index + 1, 3 * index + 2, 3 * index + 3, 2 * index + 7])]
      .filter((other) => other < size)
      .map(nameOf);
  const pinsAt = (versionOf: (index: number) => string) =>
    Object.fromEntries(
      range(size).map((index) => [
        `haxe_libraries/${nameOf(index)}.hxml`,
        pinText(nameOf(index), versionOf(index), { dependencies: needsOf(index) }),
      ]),
    );
  const project = sandbox.project(
    { '.haxerc': haxerc('4.3.6'), 'build.hxml': `-lib ${nameOf(0)}\n-main Main\n--interp`, 'Main.hx': mainClass('') },
    `graph ${size}`,
  );
  git(project, 'init', '--quiet');
  commit(
    project,
    'Start',
    pinsAt((index) => (index % 10 === 0 ? '0.9.0' : '1.0.0')),
  );
  for (const name of range(size).map(nameOf)) {
    writeFiles(join(sandbox.cache, name, '1.0.0', 'haxelib'), {
      'haxelib.json': JSON.stringify({ name, version: '1.0.0', license: 'MIT', classPath: 'src' }),
      'src/.keep': '',
    });
  }
  return writeFiles(
    project,
    pinsAt(() => '1.0.0'),
  );
}

/** 200 classes and about 11,000 lines, for JavaScript. `edit` changes one file and gives a word that the output must then hold. */
export function classesProject(sandbox: Sandbox): { project: string; edit(): string } {
  const textOf = (index: number) => classText(`C${index}`, 10, index >= 20 ? ` + C${index % 20}.mark` : '');
  const project = sandbox.project(
    {
      '.haxerc': haxerc('4.3.6'),
      'build.hxml': '-cp src\n-main Main\n-js out.js',
      'src/Main.hx': mainClass(
        range(200)
          .map((index) => `trace(C${index}.f0([1]));`)
          .join('\n'),
      ),
      ...Object.fromEntries(range(200).map((index) => [`src/C${index}.hx`, textOf(index)])),
    },
    'classes',
  );
  let edits = 0;
  const edit = () => {
    const word = `edit${++edits}x`;
    writeFiles(project, { 'src/C150.hx': textOf(150).replace('none', word) });
    return word;
  };
  return { project, edit };
}

/** A folder of projects with ten pins each, and this many source files in all, ten to a folder. */
export function diskOfProjects(sandbox: Sandbox, projects: number, files: number): string {
  const names = Array.from({ length: 10 }, (_, index) => `library${index}`);
  const pins = names.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, '1.0.0')]);
  const sources = Array.from({ length: files / projects }, (_, index) => [
    `src/p${Math.floor(index / 10)}/C${index}.hx`,
    '',
  ]);
  const contents = { ...appFiles('4.3.6', names), ...Object.fromEntries([...pins, ...sources]) };
  for (let index = 0; index < projects; index++) sandbox.project(contents, `disk/project${index}`);
  return join(sandbox.home, 'disk');
}
