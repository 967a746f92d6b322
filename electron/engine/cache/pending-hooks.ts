import { join } from 'node:path';
import type { Scope } from '../project/scope';
import type { Layout } from '../storage/layout';
import { hashOf } from '../storage/records';
import { readMark, setMark } from './marks';

// A library is marked until its scripts have run, so that a crash, a failure or a refusal leads to another try.

const skipped = 'skipped';

export const hasPendingHooks = (layout: Layout, root: string): boolean =>
  readMark(layout, 'pending', root) !== undefined;

/** The user has chosen to go without them, so the library counts as ready. */
export const hasSkippedHooks = (layout: Layout, root: string): boolean => readMark(layout, 'pending', root) === skipped;

export const markHooksPending = (layout: Layout, root: string): void => setMark(layout, 'pending', root, '');

export const markHooksSkipped = (layout: Layout, root: string): void => setMark(layout, 'pending', root, skipped);

export const clearPendingHooks = (layout: Layout, root: string): void => setMark(layout, 'pending', root);

/** Takes the place of a library's root in the mark of its `postInstall`, which is due once for each project. */
export const installKey = ({ layout, folder }: Pick<Scope, 'layout' | 'folder'>, library: string): string =>
  join(layout.cacheRecords, `${hashOf(folder)} ${library}`);
