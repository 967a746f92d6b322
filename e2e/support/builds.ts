import { execFileSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { unpackedFolder } from '../setup/toolchains';
import { type Files, writeFiles } from './files';
import { haxerc, mainClass } from './samples';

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
