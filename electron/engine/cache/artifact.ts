import type { Lockable } from '../../../shared/lock';
import type { Source } from '../../../shared/pins/source';
import type { FetchRequest } from '../sources/driver';
import { missingPartsOf } from '../sources/missing-parts';
import type { Layout } from '../storage/layout';
import type { Integrity } from '../system/contents/record';
import { isFolder } from '../system/paths';
import { heldFolder, intoOf } from './cache-folder';
import { readIntegrity } from './integrity';
import { holdsOtherSource } from './origin';

/** Something that Haft downloads: a library, a compiler, a Neko or a HashLink. */
export interface Artifact {
  title: string;
  /** Where it comes from, in a few words. */
  origin: string;
  /** A library's address without credentials, or the system that a tool is for. */
  address: string;
  /** Its line in a lock, if it can have one. */
  lockable?: Lockable;
  /** Its place in the cache. Absent for a library that only its manifest can name. */
  folder?: string;
  /** Only a library has these three. */
  source?: Source;
  classPaths?: readonly string[];
  hasScripts?: boolean;
  /** Brings it into the scratch folder, and gives its root there. */
  fetch(request: Omit<FetchRequest, 'chooseRoot'>): Promise<string>;
  /** Adds to a fetched copy what lix looks for. */
  prepare(root: string): Promise<{ folder: string; awaitsScripts?: boolean }>;
}

export type LockableArtifact = Artifact & { lockable: Lockable };

/** An artifact on this machine. */
export interface Copy {
  folder: string;
  /** Where its files are: in its folder, or held back until its scripts run. */
  root: string;
  /** Set if it has just been downloaded. */
  fresh?: Integrity;
}

/** Such as `format 3.5.0 (haxelib:/format#3.5.0)`. */
export const describeArtifact = ({ title, address }: Artifact): string => `${title} (${address})`;

export function copyOf(layout: Layout, { folder, source, address }: Artifact): Copy | undefined {
  if (!folder) return undefined;
  if (isFolder(folder) && !(source && holdsOtherSource(layout, intoOf(layout, folder), source)))
    return { folder, root: folder };
  const root = source && heldFolder(layout, folder);
  return root && isFolder(root) && readIntegrity({ layout, folder: root })?.source === address
    ? { folder, root }
    : undefined;
}

/** The submodules and LFS files that a copy does not have. */
export const missingParts = ({ source }: Artifact, { root }: Copy): string[] =>
  !source || source.kind === 'haxelib' || source.kind === 'url' ? [] : missingPartsOf(root);
