import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { findManifest, manifestName } from '../formats/manifest';
import { pacer } from '../system/pace';
import { isFile, isInside, withForwardSlashes } from '../system/paths';
import { isOwnFolder, walk } from '../system/walk';

function isSame(one: string, other: string): boolean {
  const [a, b] = [readFileSync(one), readFileSync(other)];
  // git may have changed the line ends of a checkout.
  const withLf = (bytes: Buffer) => bytes.toString('latin1').replaceAll('\r\n', '\n');
  return a.equals(b) || withLf(a) === withLf(b);
}

const filesOf = (root: string) =>
  walk(root, { enters: isOwnFolder, takes: (name) => !name.startsWith('.'), skipsLinks: true }).files.map((file) =>
    relative(root, file),
  );

/**
 * The files in which a copy of a library differs from the published one. A file that only one has counts
 * if the compiler would read it, since builds leave others behind.
 */
export async function localChanges(copy: string, published: string, name: string): Promise<string[]> {
  const { folder, classPath } = findManifest(copy, name);
  const installed = join(copy, folder);
  const isCompiled = (path: string) =>
    ['extraParams.hxml', 'include.xml'].includes(path) ||
    (path.endsWith('.hx') && isInside(join(installed, classPath), join(installed, path)));
  const files = filesOf(installed);
  // A checkout that was never filled has nothing to keep.
  if (files.every((path) => path === manifestName)) return [];
  const changed: string[] = [];
  const pace = pacer();
  for (const path of [...new Set([...files, ...filesOf(published)])].sort()) {
    const [own, twin] = [join(installed, path), join(published, path)];
    if (isFile(own) && isFile(twin) ? !isSame(own, twin) : isCompiled(path)) changed.push(withForwardSlashes(path));
    await pace();
  }
  return changed;
}
