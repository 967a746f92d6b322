import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Layout } from '../storage/layout';
import { isFile } from '../system/paths';

// A mark says what is unusual about a folder in the cache. Most have none, so the shims can afford to look for one.

type Kind = 'pending' | 'origin';

export const markFile = (layout: Layout, kind: Kind, root: string) =>
  join(layout.cacheRecords, kind, encodeURIComponent(relative(layout.cache, root)).slice(-200));

export function readMark(layout: Layout, kind: Kind, root: string): string | undefined {
  const file = markFile(layout, kind, root);
  return isFile(file) ? readFileSync(file, 'utf8') : undefined;
}

/** Without a text, the mark is removed. */
export function setMark(layout: Layout, kind: Kind, root: string, text?: string): void {
  const file = markFile(layout, kind, root);
  if (text === undefined) rmSync(file, { force: true });
  else {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}
