import { isAbsolute, join } from 'node:path';
import type { HandlersOf } from '../../../shared/contract/call';
import type { projectCalls } from '../../../shared/contract/projects';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { downloadAll } from '../libraries/download-all';
import { logFailure } from '../system/job';
import { isFolder, namesIn } from '../system/paths';
import { initProject } from '../toolchain/new-project';
import type { Session } from './session';

function newProjectFolder(parent: string, name: string): string {
  if (!isAbsolute(parent) || !isFolder(parent)) {
    throw new HaftError('not-a-folder', `${parent || 'The location'} is not a folder.`, 'Choose a folder that exists.');
  }
  if (!/^[^\\/:*?"<>|\p{Cc}]+$/u.test(name) || /^\.+$/.test(name)) {
    throw new HaftError(
      'bad-name',
      `${JSON.stringify(name)} cannot be a folder's name.`,
      'Leave out slashes and signs such as : * ? " < > |.',
    );
  }
  const folder = join(parent, name);
  if (namesIn(folder).length > 0)
    throw new HaftError('folder-exists', `${folder} already exists and is not empty.`, 'Choose another name.');
  return folder;
}

export function projectHandlers(session: Session): HandlersOf<typeof projectCalls> {
  const { context, projects } = session;
  return {
    'projects.list': () => projects.list(),
    'projects.open': ({ path }) => projects.open(path),
    'projects.forget': ({ project }) => projects.forget(project),
    'projects.locate': ({ project, path }) => projects.open(path, project),
    'projects.refresh': ({ project }) => projects.refresh(project),
    'projects.init': async ({ project }) => {
      await initProject(context, project);
      return projects.refresh(project);
    },
    'projects.create': async ({ parent, name, template }) => {
      const folder = newProjectFolder(parent, name.trim());
      await initProject(context, folder, { template });
      return projects.open(folder);
    },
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
