import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { unpackedFolder } from '../setup/toolchains';
import { type Files, writeFiles } from './files';
import { haxerc, libraryFiles, mainClass, pinText } from './samples';
import type { Running, Sandbox } from './sandbox';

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

/**
 * Makes the calls that Lime and Flow make, from the library's own folder, and notes its arguments in `calls`. As Lime
 * does, it writes Haxe code and an hxml with any `--connect` in each build, and displays that hxml while it is newer
 * than the project file.
 */
const frameworkTool = mainClass(`var args = Sys.args(), project = args.pop();
		var calls = sys.io.File.append(project + "/calls");
		calls.writeString(args.join(" ") + "\\n");
		calls.close();
		if (["build", "display", "info"].indexOf(args[0]) < 0) return;
		var path = new sys.io.Process("haxelib", ["path", "openfl"]).stdout.readAll().toString().split("\\n")[0];
		var isFlow = args[2] == "--project", out = "Export/" + args[isFlow ? 1 : 2], saved = out + "/haxe/release.hxml";
		var hxml = ["-cp " + path, "-cp src", "-main Main", '-js $out/bin/game.js'];
		if (args.indexOf("--connect") >= 0) hxml = args.slice(args.indexOf("--connect")).slice(0, 2).concat(hxml);
		Sys.setCwd(project);
		if (args[0] == "build") {
			for (part in ["haxe", "bin"]) sys.FileSystem.createDirectory(out + "/" + part);
			sys.io.File.saveContent(out + "/haxe/ApplicationMain.hx", "// " + Math.random());
			sys.io.File.saveContent(out + "/bin/index.html", '<p>game</p><script src="game.js"></script>');
			sys.io.File.saveContent(saved, hxml.join("\\n"));
			Sys.exit(Sys.command("haxe", [saved]));
		}
		function time(file) return sys.FileSystem.exists(file) ? sys.FileSystem.stat(file).mtime.getTime() : 0;
		Sys.println(!isFlow && time(saved) >= time(args[1]) ? sys.io.File.getContent(saved) : hxml.join("\\n"));`);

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

export const outcomes = ({ output }: Running) => output.stderr.match(/Build (succeeded|failed).*/g) ?? [];

/** Waits for a watch's build of this number, and gives its last line. */
export async function built(watch: Running, count: number): Promise<string> {
  while (outcomes(watch).length < count) {
    if (watch.child.exitCode !== null) throw new Error(`The watch has ended: ${watch.output.stderr}`);
    await sleep(50);
  }
  return outcomes(watch)[count - 1] ?? '';
}
