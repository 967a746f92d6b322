import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import type { Layout } from '../../project/layout';
import { isFile } from '../../system/paths';

/** A mark on a library whose `@post-install` has not finished, so that a crash or a failure leads to another try. */
const markOf = (layout: Layout, root: string) =>
  join(layout.cacheRecords, 'pending', encodeURIComponent(relative(layout.cache, root)).slice(-200));

export const hasPendingHooks = (layout: Layout, root: string): boolean => isFile(markOf(layout, root));

export function markHooksPending(layout: Layout, root: string): void {
  mkdirSync(dirname(markOf(layout, root)), { recursive: true });
  writeFileSync(markOf(layout, root), '');
}

export const clearPendingHooks = (layout: Layout, root: string): void => rmSync(markOf(layout, root), { force: true });
