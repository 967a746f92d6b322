import { commandLine } from '../../../shared/command-line';
import { errorCode, HaftError, toFailure } from '../../../shared/errors';
import { builtByOthers } from '../formats/other-frameworks';
import { listedProjectsBelow } from '../plan/survey/root';
import type { Scope } from '../project/scope';
import { findProject } from '../project/scope';
import { ProjectState } from '../project/state';
import type { Context } from '../storage/context';
import { defineRecord } from '../storage/records';
import type { Host } from '../system/host';
import type { Job } from '../system/job';
import { fromRoot } from '../system/shown-path';

// What every face needs before it can call an operation: a context, and the project that a folder belongs to.

export { withoutCacheEdit } from '../project/cache-hints';
export { findScope, nearestProject, openScope, projectFolder } from '../project/scope';
export { createContext } from '../storage/context';
export { layoutOf } from '../storage/layout';

/** What a face calls. It neither parses flags nor draws, and whatever takes long heeds its job. */
export type Operation<Input, Result> = (context: Context, input: Input, job: Job) => Promise<Result>;

/** The nearest project. Where there is none, the failure says what the folder is instead. */
export function requireProject(host: Host, start: string): Scope {
  try {
    return findProject(host, start);
  } catch (error) {
    if (errorCode(error) !== 'no-project') throw error;
    const [inner] = listedProjectsBelow(start);
    const hint = inner && `Its project is in a subfolder: run ${commandLine('cd', fromRoot(start, inner))}.`;
    throw builtByOthers(start) ?? (hint ? HaftError.from({ ...toFailure(error), hint }) : error);
  }
}

/** Where the desktop window last was. */
export const windowRecord = defineRecord({
  name: 'window',
  of: 'user',
  format: 1,
  parse: (stored) => stored,
  isExpendable: true,
});

export const pinNames = (folder: string): string[] => new ProjectState(folder).pins.names();
