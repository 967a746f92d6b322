import { readFileSync, statSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { entriesOf, isFile, isFolder, withForwardSlashes } from '../system/paths';
import { readText } from '../system/text';
import { walk } from '../system/walk';

const mostPointerBytes = 1024;

export function submodulesOf(root: string): string[] {
  const list = join(root, '.gitmodules');
  const text = isFile(list) ? (readText(list) ?? '') : '';
  return [...text.matchAll(/^\s*path\s*=\s*"?([^"\r\n]*)/gm)].map(([, path = '']) => path.trim());
}

const isPointer = (file: string) =>
  statSync(file).size < mostPointerBytes &&
  readFileSync(file, 'latin1').startsWith('version https://git-lfs.github.com/spec/');

/** The files that hold only git LFS's note of where their contents are. */
export function lfsPointersIn(root: string): string[] {
  const { files } = walk(root, { enters: (name) => name !== '.git', takes: () => true, skipsLinks: true });
  const usesLfs = files.some(
    (file) => basename(file) === '.gitattributes' && /^[^#\n]*filter=lfs/m.test(readText(file) ?? ''),
  );
  return usesLfs ? files.filter(isPointer).map((file) => withForwardSlashes(relative(root, file))) : [];
}

/** The empty submodules and the LFS pointers in a copy of a repository. */
export const missingPartsOf = (root: string): string[] => [
  ...submodulesOf(root).filter((path) => isFolder(join(root, path)) && entriesOf(join(root, path)).length === 0),
  ...lfsPointersIn(root),
];
