import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import type { Files } from './files';
import { checkout } from './places';
import { haxerc, mainClass } from './samples';
import type { Sandbox } from './sandbox';
import { cachedLibrary } from './shims';

export const printing = (expression: string): string => mainClass(`js.Syntax.code("console.log({0})", ${expression});`);

/** A browser project with a pinned library, in which this checkout and the named packages count as installed. */
export function webProject(sandbox: Sandbox, packages: string[], files: Files, version = '4.3.6'): string {
  sandbox.installHaxe(version);
  const project = sandbox.project({
    '.haxerc': haxerc(version),
    'app.hxml': '-cp src\n-lib a\n-main Main\n-js unused.js',
    'src/Main.hx': printing('A.describe()'),
    ...cachedLibrary(sandbox, { name: 'a' }),
    ...files,
  });
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(checkout, join(project, 'node_modules', 'haft'), 'junction');
  for (const name of packages)
    symlinkSync(join(checkout, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  return project;
}

/** The same compiler, through a script that notes each start in `starts.log`. */
export const countingCompiler = (sandbox: Sandbox, version = '4.3.6'): Record<string, string> => {
  const real = join(sandbox.haxeRoot, 'versions', version);
  return { haxe: `echo "$1" >> '${sandbox.root}/starts.log'\nHAXE_STD_PATH='${real}/std' exec '${real}/haxe' "$@"` };
};

/** `Notes.gather()` puts the text of `one.txt` and of the files in `data` into the resource `notes`. */
export const notesMacro = `class Notes {
  static function gather() {
    final names = sys.FileSystem.readDirectory("data");
    names.sort(Reflect.compare);
    final texts = ["one.txt"].concat([for (name in names) "data/" + name]).map(sys.io.File.getContent);
    haxe.macro.Context.addResource("notes", haxe.io.Bytes.ofString(texts.join(" ")));
  }
}`;
