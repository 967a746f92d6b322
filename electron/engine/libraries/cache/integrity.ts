import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Layout } from '../../project/layout';
import { hashTree } from '../../system/contents/listing';
import { arrivalOf, type Recorded } from '../../system/contents/record';
import { digestOf } from '../../system/digest';
import { withPath } from '../../system/files';
import { readOwnRecord } from '../../system/json';
import { withForwardSlashes } from '../../system/paths';

/** What a library held when it was installed, and where it came from. */
export interface IntegrityRecord extends Recorded {
  format: 1;
  into: string;
  source: string;
  /** What its root was chosen by. */
  classPaths: readonly string[];
}

/** Names a cache folder's record and its lock. */
export const cacheKeyOf = (into: string): string => digestOf(into, 24);

export const integrityFile = (layout: Layout, into: string): string =>
  join(layout.cacheRecords, 'contents', `${cacheKeyOf(into)}.json`);

/** Written before the library gets its final name, so a record cut short by a crash is always written again. */
export function recordIntegrity(layout: Layout, record: Omit<IntegrityRecord, 'format'>): void {
  const file = integrityFile(layout, record.into);
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, JSON.stringify({ format: 1, ...record }));
  } catch (error) {
    throw withPath(error, file);
  }
}

export const readIntegrity = (layout: Layout, into: string): IntegrityRecord | undefined =>
  readOwnRecord(integrityFile(layout, into), Number.POSITIVE_INFINITY);

/** Accepts what a library's own script has changed. The files that it added get no hash. */
export async function recordScriptChanges(layout: Layout, root: string): Promise<void> {
  const record = readIntegrity(layout, withForwardSlashes(relative(layout.cache, root)));
  if (!record) return;
  const now = Object.entries(await hashTree(root));
  const isRecorded = (name: string) => Object.hasOwn(record.files, name);
  recordIntegrity(layout, {
    ...record,
    files: Object.fromEntries(now.filter(([name]) => isRecorded(name))),
    arrived: arrivalOf(record),
    generated: now.map(([name]) => name).filter((name) => !isRecorded(name)),
  });
}
