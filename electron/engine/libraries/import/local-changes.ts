import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { haxeFilesBelow } from '../../project/haxe-sources';
import { pacer } from '../../system/pace';
import { isFile, withForwardSlashes } from '../../system/paths';

/** git may have changed the line ends of a checkout. */
const sourceOf = (file: string) => readFileSync(file, 'latin1').replaceAll('\r\n', '\n');

/** The first Haxe file that someone has edited in haxelib's copy of a library. */
export async function firstLocalChange(installed: string, downloaded: string): Promise<string | undefined> {
  const pace = pacer();
  for (const file of haxeFilesBelow(installed)) {
    const twin = join(downloaded, relative(installed, file));
    if (isFile(twin) && sourceOf(twin) !== sourceOf(file)) return withForwardSlashes(relative(installed, file));
    await pace();
  }
  return undefined;
}
