import { createHash } from 'node:crypto';
import { createReadStream, readFileSync, readlinkSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { pacer } from '../pace';
import { entriesOf, withForwardSlashes } from '../paths';

/** What a folder holds, by path from its root with forward slashes: a file's SHA-256, or `link:TARGET`. */
export type Listing = Record<string, string>;

/** The same by full path, as it is noted while an archive is unpacked. */
export type WrittenHashes = Map<string, string>;

const linkMark = 'link:';
const smallFileBytes = 1 << 20;

export const linkTo = (target: string): string => linkMark + withForwardSlashes(target);

export const linkTarget = (listed: string): string | undefined =>
  listed.startsWith(linkMark) ? listed.slice(linkMark.length) : undefined;

async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  if (statSync(path).size <= smallFileBytes) hash.update(readFileSync(path));
  else for await (const chunk of createReadStream(path, { highWaterMark: smallFileBytes })) hash.update(chunk);
  return hash.digest('hex');
}

/** Reads a folder. A file that `needsHash` passes over is listed with an empty hash. */
export async function hashTree(
  root: string,
  { signal, needsHash }: { signal?: AbortSignal; needsHash?(name: string): boolean } = {},
): Promise<Listing> {
  const hashes: [string, string][] = [];
  const folders = [''];
  const pace = pacer();
  for (const folder of folders) {
    for (const entry of entriesOf(join(root, folder))) {
      const name = folder + entry.name;
      if (entry.isDirectory()) folders.push(`${name}/`);
      else if (entry.isSymbolicLink()) hashes.push([name, linkTo(readlinkSync(join(root, name)))]);
      else if (entry.isFile()) hashes.push([name, needsHash?.(name) === false ? '' : await hashFile(join(root, name))]);
      await pace();
      signal?.throwIfAborted();
    }
  }
  return Object.fromEntries(hashes);
}

export function writtenBelow(root: string, written: WrittenHashes): Listing {
  const prefix = root + sep;
  const below: [string, string][] = [];
  for (const [path, hash] of written)
    if (path.startsWith(prefix)) below.push([withForwardSlashes(path.slice(prefix.length)), hash]);
  return Object.fromEntries(below);
}
