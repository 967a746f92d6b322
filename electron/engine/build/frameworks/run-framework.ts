import { cancelled, errorCode, toFailure } from '../../../../shared/errors';
import type { Description } from '../../formats/description';
import type { Scope } from '../../project/scope';
import { type CompileOptions, compileSections } from '../../server/compile';
import { openCompilerPort } from '../../server/compiler-port';
import type { Context } from '../../storage/context';
import { type Job, type Log, logFailure } from '../../system/job';
import { runProcess } from '../../system/process';
import type { BuildRequest } from '../choice/targets';
import { ensureCompletionFile } from './completion-file';
import { frameworkCommand } from './frameworks';
import { removeConnection } from './lime-output';

export interface FrameworkBuild {
  scope: Scope;
  request: BuildRequest;
  description: Description;
}

type Action = 'build' | 'clean' | 'update';

function runTool(
  { host }: Context,
  { scope, request }: FrameworkBuild,
  action: Action,
  job: Job,
  extra: string[] = [],
) {
  // Before the user's own, which may end in `-args`.
  const command = frameworkCommand(host, scope, { ...request, extra: [...extra, ...(request.extra ?? [])] }, action);
  // With no stdin, a prompt of theirs fails at once instead of waiting for ever.
  return runProcess(host, command, { signal: job.signal, onLines: job.log });
}

/** Lime passes `--connect` on to the compiler, whose work then comes back here and follows the rules of a warm build. */
async function buildWarm(context: Context, build: FrameworkBuild, job: Job, options: CompileOptions): Promise<number> {
  const { scope, description } = build;
  let isGivenUp = false;
  const { port, close } = await openCompilerPort(
    context.host,
    0,
    () => scope,
    async ({ sections }, client) => {
      const log: Log = (kind, text) => (kind === 'out' || kind === 'err' ? client.log : job.log)(kind, text);
      return compileSections(context, scope, sections, { signal: client.signal, log }, options).catch((error) => {
        if (errorCode(error) !== 'cancelled') throw error;
        isGivenUp = true;
        return 1;
      });
    },
  );
  try {
    const status = await runTool(context, build, 'build', job, ['--connect', String(port)]);
    if (isGivenUp) throw cancelled();
    return status;
  } finally {
    close();
    removeConnection(description, port);
  }
}

function mayBeWarm({ description, request }: FrameworkBuild, { log }: Job): boolean {
  if (description.kind !== 'lime' || request.extra?.includes('--connect')) return false;
  if (description.setsEnvironment)
    log('step', "Building cold, because macros in the compilation server would not see the project's setenv");
  return !description.setsEnvironment;
}

/** Has Lime or Flow do the work, and gives its exit code. */
export async function runFramework(
  context: Context,
  build: FrameworkBuild,
  action: Action,
  job: Job,
  options: CompileOptions,
): Promise<number> {
  const isWarm = action === 'build' && options.server && mayBeWarm(build, job);
  const status = await (isWarm ? buildWarm(context, build, job, options) : runTool(context, build, action, job));
  if (status !== 0 || action === 'clean') return status;
  const { scope, request } = build;
  await ensureCompletionFile(context, scope, request, { signal: job.signal, isJustBuilt: true }).catch((error) => {
    if (job.signal.aborted) throw error;
    logFailure(job.log, toFailure(error), 'warning');
  });
  return 0;
}
