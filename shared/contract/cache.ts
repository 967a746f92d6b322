import * as zod from 'zod/mini';
import { defineCall } from './call';

export interface CacheEntry {
  /** `haxe/VERSION`, `neko/VERSION-PLATFORM`, or a library's folder inside the cache. */
  id: string;
  kind: 'haxe' | 'neko' | 'library';
  name: string;
  version: string;
  source: string;
  path: string;
  bytes: number;
  /** The folders of the known projects that use it. */
  usedBy: string[];
  isPrunable: boolean;
}

export interface Damage {
  id: string;
  changed: string[];
  missing: string[];
}

export interface Verification {
  checked: number;
  /** Installed by lix, so there is nothing to compare with. */
  unrecorded: number;
  damaged: Damage[];
}

export const pruneWarning =
  'lix shares this cache, and projects that Haft has not seen may use these too. They would have to download them again.';

export const cacheCalls = {
  'cache.list': defineCall({}).returns<{ folder: string; entries: CacheEntry[] }>(),
  /** With `onlyUnused`, an entry that has come into use since the preview stays. */
  'cache.delete': defineCall({ ids: zod.array(zod.string()), onlyUnused: zod.boolean() }).returns(),
  'cache.verify': defineCall({}).returns<Verification>(),
  'cache.repair': defineCall({ id: zod.string() }).returns(),
};
