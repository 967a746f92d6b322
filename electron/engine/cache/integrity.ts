import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Layout } from '../storage/layout';
import type { Recorded } from '../system/contents/record';
import { digestOf } from '../system/digest';
import { withPath } from '../system/files';
import { readJsonIfValid } from '../system/json';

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
  readJsonIfValid(integrityFile(layout, into)) as IntegrityRecord | undefined;
