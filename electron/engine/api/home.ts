import { isAbsolute, join } from 'node:path';
import { parseCloneAddress } from '../../../shared/clone-address';
import type { HandlersOf } from '../../../shared/contract/call';
import type { HomeProgress, HomeWork, homeCalls } from '../../../shared/contract/home';
import { HaftError } from '../../../shared/errors';
import type { Job } from '../system/job';
import { isFolder, realPath } from '../system/paths';
import { cloneRepository } from '../workspace/clone/clone';
import { openProjectInEditor } from '../workspace/editor/open-project';
import { setUpVsCode } from '../workspace/editor/vscode';
import { requireEmpty } from '../workspace/new-folder';
import { initProject } from '../workspace/new-project';
import { scanForProjects } from '../workspace/scan';
import { listProjects } from '../workspace/summaries';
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
  return join(parent, name);
}

export function homeHandlers(session: Session): HandlersOf<typeof homeCalls> {
  const { context, projects } = session;
  const running = new Map<HomeWork, { controller: AbortController; ended: Promise<unknown> }>();
  // Quitting waits for a cancelled clone to clear up.
  session.onClose(() => Promise.all([...running.values()].map(({ ended }) => ended)));

  function start<Result>(
    work: HomeWork,
    folder: string,
    perform: (job: Job & { report(progress: HomeProgress): void }) => Promise<Result>,
  ): Promise<Result> {
    if (running.has(work))
      throw new HaftError('busy', 'The last one is still under way.', 'Wait for it, or cancel it.');
    const controller = new AbortController();
    const report = (progress: HomeProgress) => context.events.emit('home.progress', { work, ...progress });
    const result = session
      .job(folder, (job) => perform({ ...job, report }), controller)
      .finally(() => running.delete(work));
    running.set(work, { controller, ended: result.catch(() => undefined) });
    return result;
  }

  return {
    'home.list': () => listProjects(context),
    'home.forget': ({ path }) => projects.forget(path),
    'projects.locate': ({ project, path }) => projects.open(path, project),
    'home.scan': ({ folder }) => start('scan', folder, (job) => scanForProjects(context, folder, job)),
    'home.clone': async ({ address, parent, name }) => {
      const source = parseCloneAddress(address);
      const folder = newProjectFolder(parent, name.trim());
      await start('clone', folder, (job) => cloneRepository(context, source, folder, job));
      return projects.open(folder);
    },
    'home.cancel': async ({ work }) => {
      running.get(work)?.controller.abort();
      await running.get(work)?.ended;
    },
    'projects.create': async ({ parent, name, template, git }) => {
      const folder = newProjectFolder(parent, name.trim());
      requireEmpty(folder);
      await start('create', folder, (job) =>
        context.tasks.onBehalfOf(realPath(folder), () => initProject(context, folder, job, { template, git })),
      );
      return projects.open(folder);
    },
    'projects.init': async ({ project }) => {
      await session.job(project, (job) => initProject(context, project, job));
      return projects.refresh(project);
    },
    'editor.openProject': ({ project }) => openProjectInEditor(context, project),
    'editor.setUpVsCode': ({ project }) => setUpVsCode(context, session.scope(project)),
  };
}
