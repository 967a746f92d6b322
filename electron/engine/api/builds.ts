import type { BuildStatus, buildCalls } from '../../../shared/contract/builds';
import type { HandlersOf } from '../../../shared/contract/call';
import { HaftError, toFailure } from '../../../shared/errors';
import { formatDuration } from '../../../shared/format';
import { defaultBuildFile, runBuild } from '../build/runner';
import { type Job, logFailure } from '../system/job';
import type { Session } from './session';

export function buildHandlers(session: Session): HandlersOf<typeof buildCalls> {
  const { context } = session;
  const statuses = new Map<string, BuildStatus>();
  const running = new Map<string, AbortController>();

  async function build(project: string, file: string, job: Job): Promise<BuildStatus> {
    let status: BuildStatus = { project, file, state: 'downloading', startedAt: Date.now() };
    const update = (changes: Partial<BuildStatus>) => {
      status = { ...status, ...changes };
      statuses.set(project, status);
      context.events.emit('build.changed', status);
    };
    const finish = (changes: Partial<BuildStatus>) =>
      update({ ...changes, milliseconds: Date.now() - status.startedAt });
    const took = () => formatDuration(status.milliseconds ?? 0);
    update({});
    try {
      const onCompile = () => update({ state: 'running', startedAt: Date.now() });
      const exitCode = await runBuild(context, session.scope(project), { file, onCompile }, job);
      finish({ state: exitCode === 0 ? 'succeeded' : 'failed', exitCode });
      if (exitCode === 0) job.log('success', `Build succeeded in ${took()}`);
      else job.log('failure', `Build failed in ${took()} (exit code ${exitCode})`);
    } catch (error) {
      const failure = toFailure(error);
      finish(failure.code === 'cancelled' ? { state: 'stopped' } : { state: 'failed', failure });
      if (failure.code === 'cancelled') job.log('warning', `Build stopped after ${took()}`);
      else logFailure(job.log, failure);
    }
    return status;
  }

  return {
    'build.list': () => [...statuses.values()],
    'build.stop': ({ project }) => running.get(project)?.abort(),
    'build.start': async ({ project, file = defaultBuildFile(project) }) => {
      if (running.has(project))
        throw new HaftError('busy', 'This project is already building.', 'Stop that build first.');
      const controller = new AbortController();
      running.set(project, controller);
      return session
        .job(project, (job) => build(project, file, job), controller)
        .finally(() => running.delete(project));
    },
  };
}
