import type { Context } from '../storage/context';
import { defineRecord } from '../storage/records';
import type { Job } from '../system/job';

// What every face needs before it can call an operation: a context, and the project that a folder belongs to.

export { withoutCacheEdit } from '../project/cache-hints';
export { findProject, findScope, nearestProject, openScope, projectFolder } from '../project/scope';
export { createContext } from '../storage/context';
export { layoutOf } from '../storage/layout';

/** What a face calls. It neither parses flags nor draws, and whatever takes long heeds its job. */
export type Operation<Input, Result> = (context: Context, input: Input, job: Job) => Promise<Result>;

/** Where the desktop window last was. */
export const windowRecord = defineRecord({
  name: 'window',
  of: 'user',
  format: 1,
  parse: (stored) => stored,
  isExpendable: true,
});
