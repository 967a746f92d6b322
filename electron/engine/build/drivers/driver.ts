import type { BuildRequest } from '../../formats/description';
import type { ResolvedSection } from '../../project/arguments/resolve';
import type { Scope } from '../../project/scope';
import type { CompileOptions } from '../../server/compile';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import type { Launch, Program } from '../run/program';
import type { PreparedBuild } from '../sections';

export interface BuildOptions extends CompileOptions {
  action?: 'build' | 'clean' | 'update';
  /** The section that is run afterwards. If the interpreter runs it, the build only checks it. */
  toRun?: ResolvedSection;
  /** Its program is run afterwards. */
  runsLater?: boolean;
}

/** How one kind of build file is built. */
export interface BuildDriver {
  /** What the compiler is given. None where a tool writes that. */
  sections(scope: Scope, request: BuildRequest): ResolvedSection[];
  /** Readies its tool, once the libraries are there. */
  prepare?(context: Context, build: PreparedBuild, job: Job): Promise<void>;
  /** Gives the exit code. */
  build(context: Context, build: PreparedBuild, job: Job, options: BuildOptions): Promise<number>;
  /** How to run what was built. */
  program(context: Context, build: PreparedBuild, launch: Launch): Promise<Program>;
  /** The same build with its output in another folder, if that would change nothing else. */
  redirect?(build: PreparedBuild, folder: string): PreparedBuild | undefined;
  /** Checks its types, runs none of its commands, and writes only into `folder`. */
  check?(context: Context, build: PreparedBuild, job: Job, options: BuildOptions & { folder: string }): Promise<number>;
  /** What completions use. Only with `signal` may a tool be run to find that out. */
  completions(
    context: Context,
    scope: Scope,
    request: BuildRequest,
    signal?: AbortSignal,
  ): Promise<ResolvedSection | undefined>;
}
