import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { Lockable } from '../lock';
import { defineCall, project } from './call';

/** One way in which the lock does not say what the pins say. */
export interface Disagreement extends Pick<Lockable, 'kind' | 'name'> {
  /** `system` means that the tool is locked only for other systems. */
  cause: 'added' | 'changed' | 'removed' | 'system';
  message: string;
}

export interface LockStatus {
  state: 'none' | 'current' | 'stale' | 'broken';
  libraries: number;
  /** Those for which the compiler is locked. */
  systems: string[];
  disagreements: Disagreement[];
  problem?: Failure;
}

interface Outcome {
  file: string;
  libraries: number;
  leftOut: { name: string; reason: string }[];
  /** With any of these, nothing was written. */
  failures: Failure[];
}

export interface LockOutcome extends Outcome {
  isChanged: boolean;
}

export interface BundleOutcome extends Outcome {
  /** By title. */
  tools: string[];
  bytes: number;
}

export const lockCalls = {
  'lock.status': defineCall({ project }).returns<LockStatus>(),
  /** The copies in the cache that are not what the lock says. */
  'lock.mismatches': defineCall({ project }).returns<Failure[]>(),
  'lock.write': defineCall({ project, trustCache: zod.optional(zod.boolean()) }).returns<LockOutcome>(),
  'bundle.write': defineCall({ project, file: zod.string() }).returns<BundleOutcome>(),
  'bundle.restore': defineCall({ project, file: zod.string() }).returns<{ downloaded: number; failures: Failure[] }>(),
};
