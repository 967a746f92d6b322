import { createHash } from 'node:crypto';
import { createReadStream, mkdirSync, readFileSync, readlinkSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Layout } from '../../project/layout';
import { digestOf } from '../../system/digest';
import { withPath } from '../../system/files';
import { readOwnRecord } from '../../system/json';
import { pacer } from '../../system/pace';
import { entriesOf, withForwardSlashes } from '../../system/paths';

/** What a library held when it was installed, and where it came from. */
export interface IntegrityRecord {
  format: 1;
  into: string;
  source: string;
  /** What its root was chosen by. */
  classPaths: readonly string[];
  /** SHA-256 by path from the library's root. */
  files: Record<string, string>;
}

const smallFileBytes = 1 << 20;

/** Names a cache folder's record and its lock. */
export const cacheKeyOf = (into: string): string => digestOf(into, 24);

async function hashFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  if (statSync(path).size <= smallFileBytes) hash.update(readFileSync(path));
  else for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest('hex');
}

export async function hashTree(root: string): Promise<Record<string, string>> {
  const hashes: [string, string][] = [];
  const folders = [''];
  const pace = pacer();
  for (const folder of folders) {
    for (const entry of entriesOf(join(root, folder))) {
      const name = folder + entry.name;
      if (entry.isDirectory()) folders.push(`${name}/`);
      else if (entry.isSymbolicLink()) hashes.push([name, `link:${readlinkSync(join(root, name))}`]);
      else if (entry.isFile()) hashes.push([name, await hashFile(join(root, name))]);
      await pace();
    }
  }
  return Object.fromEntries(hashes);
}

export const integrityFile = (layout: Layout, into: string): string =>
  join(layout.cacheRecords, 'contents', `${cacheKeyOf(into)}.json`);

/** Written before the library gets its final name, so a record cut short by a crash is always written again. */
export async function recordIntegrity(
  layout: Layout,
  about: Pick<IntegrityRecord, 'into' | 'source' | 'classPaths'>,
  root: string,
): Promise<void> {
  const record: IntegrityRecord = { format: 1, ...about, files: await hashTree(root) };
  const file = integrityFile(layout, about.into);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify(record));
  } catch (error) {
    throw withPath(error, file);
  }
}

export const readIntegrity = (layout: Layout, into: string): IntegrityRecord | undefined =>
  readOwnRecord(integrityFile(layout, into), Number.POSITIVE_INFINITY);

/** Accepts what a library's own script has changed. The files that it added stay unrecorded. */
export async function recordScriptChanges(layout: Layout, root: string): Promise<void> {
  const record = readIntegrity(layout, withForwardSlashes(relative(layout.cache, root)));
  if (!record) return;
  const kept = Object.entries(await hashTree(root)).filter(([name]) => Object.hasOwn(record.files, name));
  writeFileSync(integrityFile(layout, record.into), JSON.stringify({ ...record, files: Object.fromEntries(kept) }));
}
