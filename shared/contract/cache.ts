import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import { defineCall } from './call';

export interface CacheEntry {
  /** `haxe/VERSION`, `neko/VERSION-PLATFORM`, `.set-aside/NAME`, or a library's folder inside the cache. */
  id: string;
  kind: 'haxe' | 'neko' | 'library' | 'set-aside';
  name: string;
  version: string;
  source: string;
  path: string;
  bytes: number;
  /** The folders of the known projects that use it. */
  usedBy: string[];
  isPrunable: boolean;
  /** Why an entry that no known project uses is deleted only by name. */
  keptBecause?: string;
}

/** A known project of which it cannot be told what it needs. */
export interface UnreadProject {
  project: string;
  /** What it may need. With `all`, its folder is away. */
  part: 'all' | 'libraries' | 'tools';
  message: string;
  hint: string;
}

export interface CacheListing {
  entries: CacheEntry[];
  unread: UnreadProject[];
}

export interface Deletion {
  deleted: CacheEntry[];
  failures: Failure[];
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

export const cacheCalls = {
  'cache.list': defineCall({}).returns<CacheListing & { folder: string; cppBytes: number }>(),
  'cache.clearCpp': defineCall({}).returns(),
  /** With `onlyUnused`, an entry that has been used or edited since the preview stays. */
  'cache.delete': defineCall({ ids: zod.array(zod.string()), onlyUnused: zod.boolean() }).returns<Deletion>(),
  'cache.verify': defineCall({}).returns<Verification>(),
  'cache.repair': defineCall({ id: zod.string() }).returns(),
};
