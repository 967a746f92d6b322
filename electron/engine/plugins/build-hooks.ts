import type { Context } from '../project/context';
import type { Scope } from '../project/scope';
import type { Job } from '../system/job';

/** Runs a build, and gives its exit code. */
export function withPlugins(
  _context: Context,
  _scope: Scope,
  _file: string,
  _job: Job,
  build: () => Promise<number>,
): Promise<number> {
  return build();
}
