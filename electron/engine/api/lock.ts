import { resolve } from 'node:path';
import type { HandlersOf } from '../../../shared/contract/call';
import type { lockCalls } from '../../../shared/contract/lock';
import type { Failure } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { pinStatuses } from '../graph/pins/pin-status';
import { verifyLockedCopies } from '../install/lock/guard';
import { lockStatus } from '../install/lock/status';
import { cacheMismatch } from '../install/lock/vouch';
import { lockProject } from '../plan/lock/write';
import type { Scope } from '../project/scope';
import { type Job, logFailure } from '../system/job';
import type { Session } from './session';

export function lockHandlers(session: Session): HandlersOf<typeof lockCalls> {
  const { context, projects } = session;
  const pathOf = (project: string, typed: string) =>
    resolve(
      project,
      typed.replace(/^~(?=[\\/])/, () => context.host.home),
    );
  const running = new Map<AbortController, string>();
  async function run<Result extends { failures: Failure[] }>(
    project: string,
    work: (scope: Scope, job: Job) => Promise<Result>,
  ): Promise<Result> {
    const controller = new AbortController();
    running.set(controller, project);
    try {
      const result = await session.job(project, (job) => work(session.scope(project), job), controller);
      for (const failure of result.failures) logFailure(session.log(project), failure);
      return result;
    } finally {
      running.delete(controller);
      projects.refresh(project);
    }
  }

  return {
    'lock.status': ({ project }) => lockStatus(context, session.scope(project)),
    'lock.mismatches': async ({ project }) => {
      const scope = session.scope(project);
      // A library that is not ready may be in the hands of its script.
      const libraries = pinStatuses(scope).flatMap(({ name, state }) => (state === 'ready' ? name : []));
      const failures = await verifyLockedCopies(context, scope, context.tasks.untilClosed, {
        libraries,
        staysLocal: true,
      });
      return failures.filter(({ code }) => code === cacheMismatch);
    },
    'lock.write': ({ project, trustCache }) =>
      run(project, (scope, job) => lockProject(context, scope, job, { trustCache })),
    'bundle.write': ({ project, file }) =>
      run(project, async (scope, job) => {
        const { writeBundle } = await import('../install/bundle/write');
        return writeBundle(context, scope, pathOf(project, file), job);
      }),
    'bundle.restore': ({ project, file }) =>
      run(project, async (scope, job) => {
        const { restoreBundle } = await import('../install/bundle/restore');
        const { downloaded, failures } = await restoreBundle(context, scope, pathOf(project, file), job);
        if (downloaded.length > 0) job.log('success', `Restored ${listWords(downloaded)}.`);
        return { downloaded: downloaded.length, failures };
      }),
    'lock.cancel': ({ project }) => {
      for (const [controller, owner] of running) if (owner === project) controller.abort();
    },
  };
}
