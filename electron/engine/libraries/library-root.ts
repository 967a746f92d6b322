import { join } from 'node:path';
import type { Source } from '../../../shared/pins/source';
import { wrapperChain } from '../system/archive/unpack';
import { entriesOf, isFile, isFolder } from '../system/paths';

function shallowestManifestFolder(start: string): string | undefined {
  for (let level = [start]; level.length > 0; ) {
    const found = level.find((folder) => isFile(join(folder, 'haxelib.json')));
    if (found) return found;
    level = level
      .flatMap((folder) =>
        entriesOf(folder)
          .filter((entry) => entry.isDirectory() && entry.name !== '__MACOSX')
          .map(({ name }) => join(folder, name)),
      )
      .sort();
  }
  return undefined;
}

/**
 * Finds a library's root in its archive. A packaged library's is where its shallowest manifest is, as for haxelib;
 * a repository's is inside its wrapper folders, as for lix. A root that has the pin's class paths beats both.
 */
export function libraryRoot(unpacked: string, source: Source, classPaths: readonly string[]): string {
  const wrappers = wrapperChain(unpacked).reverse();
  const [innermost = unpacked] = wrappers;
  const isPackage =
    source.kind === 'haxelib' || (source.kind === 'url' && !source.url.startsWith('https://github.com/'));
  const preferred = (isPackage && shallowestManifestFolder(innermost)) || innermost;
  return [preferred, ...wrappers].find((root) => classPaths.every((path) => isFolder(join(root, path)))) ?? preferred;
}
