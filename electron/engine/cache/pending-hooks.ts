import { join } from 'node:path';
import type { Scope } from '../project/scope';
import type { Layout } from '../storage/layout';
import { hashOf } from '../system/fnv';
import { scriptsMark } from './marks';

// A library is marked until its scripts have run, so that a crash, a failure or a refusal leads to another try.

export const hasPendingHooks = (layout: Layout, root: string): boolean =>
  scriptsMark.read({ layout, folder: root }) !== undefined;

/** The user has chosen to go without them, so the library counts as ready. */
export const hasSkippedHooks = (layout: Layout, root: string): boolean =>
  scriptsMark.read({ layout, folder: root })?.isSkipped === true;

export const markHooksPending = (layout: Layout, root: string): void => scriptsMark.set({ layout, folder: root }, {});

export const markHooksSkipped = (layout: Layout, root: string): void =>
  scriptsMark.set({ layout, folder: root }, { isSkipped: true });

export const clearPendingHooks = (layout: Layout, root: string): void => scriptsMark.set({ layout, folder: root });

/** Takes the place of a library's root in the mark of its `postInstall`, which is due once for each project. */
export const installKey = ({ layout, folder }: Pick<Scope, 'layout' | 'folder'>, library: string): string =>
  join(layout.cacheRecords, `${hashOf(folder)} ${library}`);
