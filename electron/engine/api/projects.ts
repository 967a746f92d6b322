import type { HandlersOf } from '../../../shared/contract/call';
import type { projectCalls } from '../../../shared/contract/projects';
import { listWords } from '../../../shared/format';
import { downloadAll } from '../install/download-all';
import { logFailure } from '../system/job';
import type { Session } from './session';

export function projectHandlers(session: Session): HandlersOf<typeof projectCalls> {
  const { context, projects } = session;
  return {
    'projects.list': () => projects.list(),
    'projects.open': ({ path }) => projects.open(path),
    'projects.refresh': ({ project }) => projects.refresh(project),
    'projects.downloadAll': ({ project }) =>
      session.job(project, async (job) => {
        const { downloaded, failures } = await downloadAll(context, session.scope(project), job);
        if (downloaded.length > 0) job.log('success', `Downloaded ${listWords(downloaded)}.`);
        for (const failure of failures) if (failure.code !== 'cancelled') logFailure(job.log, failure);
        projects.refresh(project);
        return { downloaded: downloaded.length, failures };
      }),
  };
}
