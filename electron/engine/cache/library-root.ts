import { join } from 'node:path';
import type { Source } from '../../../shared/pins/source';
import { shallowestManifestFolders } from '../formats/manifest';
import { wrapperChain } from '../system/archive/unpack';
import { isFolder } from '../system/paths';

/**
 * Finds a library's root in its archive. A packaged library's is where its shallowest manifest is, as for haxelib;
 * a repository's is inside its wrapper folders, as for lix. A root that has the pin's class paths beats both.
 */
export function libraryRoot(unpacked: string, source: Source, classPaths: readonly string[]): string {
  const wrappers = wrapperChain(unpacked).reverse();
  const [innermost = unpacked] = wrappers;
  const isPackage =
    source.kind === 'haxelib' || (source.kind === 'url' && !source.url.startsWith('https://github.com/'));
  const [below = ''] = isPackage ? shallowestManifestFolders(innermost, (name) => name !== '__MACOSX') : [];
  const preferred = join(innermost, below);
  return [preferred, ...wrappers].find((root) => classPaths.every((path) => isFolder(join(root, path)))) ?? preferred;
}
