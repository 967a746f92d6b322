import { isAbsolute, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { rememberProject } from '../storage/known-projects';
import { isFolder, realPath } from '../system/paths';
import { cloneRepository } from '../workspace/clone/clone';
import { innerProjects } from '../workspace/inner-projects';
import { requireEmpty } from '../workspace/new-folder';
import type { Operation } from './context';

export { openProjectInEditor } from '../workspace/editor/open-project';
export { setUpVsCode } from '../workspace/editor/vscode';
export { initProject } from '../workspace/new-project';
export { forgetProject } from '../workspace/project-list';
export { scanForProjects } from '../workspace/scan';
export { listProjects } from '../workspace/summaries';
export { innerProjects };

/** Clones a repository, and gives its projects, wherever in it they lie. They join the known ones. */
export const cloneProjects: Operation<Parameters<typeof cloneRepository>[1], string[]> = async (
  context,
  input,
  job,
) => {
  await cloneRepository(context, input, job);
  const inner = await innerProjects(context, realPath(input.folder), job);
  for (const folder of inner) rememberProject({ layout: context.layout, folder });
  return inner.length > 0 ? inner : [input.folder];
};

/** The folder for a new project of this name. */
export function newProjectFolder(parent: string, name: string): string {
  if (!isAbsolute(parent) || !isFolder(parent))
    throw new HaftError('not-a-folder', `${parent || 'The location'} is not a folder.`, 'Choose a folder that exists.');
  if (!/^[^\\/:*?"<>|\p{Cc}]+$/u.test(name) || /^\.+$/.test(name)) {
    const hint = 'Leave out slashes and signs such as : * ? " < > |.';
    throw new HaftError('bad-name', `${JSON.stringify(name)} cannot be a folder's name.`, hint);
  }
  requireEmpty(join(parent, name));
  return join(parent, name);
}
