import { readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { Description } from '../../formats/description';
import { completionFileOf } from '../../formats/tool-targets';
import { isFile } from '../../system/paths';
import { readText } from '../../system/text';
import { walk } from '../../system/walk';

/** The hxml files that Lime has written: OUTPUT/TARGET/haxe/release.hxml, and a folder deeper for some targets. */
function generatedHxmlFiles({ outputs }: Description): string[] {
  return outputs.flatMap(
    (output) =>
      walk(output, {
        enters: (name, path) => name === 'haxe' || relative(output, path).split(sep).length < 3,
        takes: (name, path) => name.endsWith('.hxml') && basename(dirname(path)) === 'haxe',
      }).files,
  );
}

/** Lime copies its `--connect` into these files, where it would send an editor or Xcode to a port that has closed. */
export function removeConnection(description: Description, port: number): void {
  for (const file of generatedHxmlFiles(description)) {
    const text = readFileSync(file, 'latin1');
    const without = text.replace(new RegExp(`^--connect\\s+${port}(\\r?\\n|$)`, 'gm'), '');
    if (without !== text) writeFileSync(file, without, 'latin1');
  }
}

/** `lime display` prints the last build's hxml while that is newer than the project file, whatever the pins say now. */
export function outdateLastBuild(description: Description): void {
  for (const file of generatedHxmlFiles(description)) utimesSync(file, 1, 1);
}

/** The folder that holds the page of a browser target that has been built. */
export function builtSite({ file, site, outputs }: Description, cwd: string): string | undefined {
  // Only Lime itself can tell where a project.hxp, or a flag, has sent it.
  const script = /^--?js (.+\.js)\s*$/m.exec(readText(completionFileOf(file)) ?? '')?.[1];
  const folders = [
    ...(script ? [dirname(resolve(cwd, script))] : []),
    ...(site ? [site] : outputs.map((output) => join(output, 'html5', 'bin'))),
  ];
  // With npm, the page is a folder deeper.
  return folders
    .flatMap((folder) => [folder, join(folder, 'dist')])
    .find((folder) => isFile(join(folder, 'index.html')));
}
