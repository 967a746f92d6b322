import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { unpackedFolder } from '../setup/toolchains';
import { type Files, writeFiles } from './files';
import { haxerc, libraryFiles, mainClass, pinText } from './samples';
import type { Sandbox } from './sandbox';

export const realCompilers = ['4.1.5', '4.2.5', '4.3.6'];

export const wordClass = (word: string): string =>
  `class Word {\n\tpublic static function get():String return "${word}";\n}\n`;

/** A JavaScript project that prints what `Word.get()` gives. */
export const wordApp = (version: string, files: Files = {}): Files => ({
  '.haxerc': haxerc(version),
  'build.hxml': '-cp src\n-main Main\n-js out.js\n',
  'src/Main.hx': mainClass('trace(Word.get());'),
  'src/Word.hx': wordClass('first'),
  ...files,
});

/** A compiler to name by path. `script` is shell code that runs first, with `$REAL` standing for a real Haxe. */
export function stubCompiler(folder: string, script: string): string {
  const real = join(unpackedFolder, 'haxe-4.3.6');
  const head = `#!/bin/sh\nREAL='${real}/haxe'\nHERE='${folder}'\nexport HAXE_STD_PATH='${real}/std'`;
  writeFiles(folder, { haxe: `${head}\n${script}\nexec "$REAL" "$@"\n` });
  chmodSync(join(folder, 'haxe'), 0o755);
  return folder;
}

/** A process that has ended but that nobody has waited for does not count. */
export function isAlive(pid: number): boolean {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).startsWith('Z');
  } catch {
    return false;
  }
}

/** Makes the calls that Lime and Flow make, from the library's own folder, and notes its arguments in `calls`. */
const frameworkTool = mainClass(`var args = Sys.args(), project = args.pop();
		var calls = sys.io.File.append(project + "/calls");
		calls.writeString(args.join(" ") + "\\n");
		calls.close();
		if (["build", "display", "info"].indexOf(args[0]) < 0) return;
		var path = new sys.io.Process("haxelib", ["path", "openfl"]).stdout.readAll().toString().split("\\n")[0];
		var target = args[args[2] == "--project" ? 1 : 2];
		var hxml = ["-cp", path, "-cp", "src", "-main", "Main", "-js", 'Export/$target.js'];
		Sys.setCwd(project);
		if (args[0] == "build") Sys.exit(Sys.command("haxe", hxml));
		while (hxml.length > 0) Sys.println(hxml.splice(0, 2).join(" "));`);

/** Compiles a stand-in for a tool to `run.n` in the cache, pins it as lix would, and gives its folder. */
export async function pinStandIn(
  sandbox: Sandbox,
  project: string,
  name: string,
  source = frameworkTool,
  files: Files = {},
) {
  const into = `${name}/1.0.0/haxelib`;
  const root = writeFiles(join(sandbox.cache, into), {
    ...libraryFiles({ name, version: '1.0.0', files }),
    'Main.hx': source,
  });
  await sandbox.haftOk(project, ['haxe', '-cp', root, '-main', 'Main', '-neko', join(root, 'run.n')]);
  const run = `# @run: haxelib run-dir ${name} "\${HAXE_LIBCACHE}/${into}"`;
  writeFiles(project, { [`haxe_libraries/${name}.hxml`]: `${run}\n${pinText(name, '1.0.0')}` });
  return root;
}
