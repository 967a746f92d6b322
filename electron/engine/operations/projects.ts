import { isAbsolute, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { rememberProject } from '../storage/known-projects';
import type { Host } from '../system/host';
import { ancestors, isFile, isFolder, isInside, realPath, withHome } from '../system/paths';
import { cloneRepository } from '../workspace/clone/clone';
import { innerProjects } from '../workspace/inner-projects';
import { requireEmpty } from '../workspace/new-folder';
import { isProjectFolder } from '../workspace/scan';
import type { Operation } from './context';

export { openProjectInEditor } from '../workspace/editor/open-project';
export { setUpVsCode } from '../workspace/editor/vscode';
export { initProject } from '../workspace/new-project';
export { forgetProject } from '../workspace/project-list';
export { scanForProjects } from '../workspace/scan';
export { listProjects } from '../workspace/summaries';
export { innerProjects, rememberProject };

/** Clones a repository, and gives its projects, wherever in it they lie. They join the known ones. */
export const cloneProjects: Operation<Parameters<typeof cloneRepository>[1], string[]> = async (
  context,
  input,
  job,
) => {
  const named = await cloneRepository(context, input, job);
  const above = ancestors(named).filter((folder) => isInside(input.folder, folder) && isFolder(folder));
  const below = await innerProjects(context, realPath(above[0] ?? input.folder), job);
  // An address may name a file or a source folder of a project.
  const around = below.length === 0 ? above.find(isProjectFolder) : undefined;
  const inner = around && around !== input.folder ? [realPath(around)] : below;
  for (const folder of inner) rememberProject({ layout: context.layout, folder });
  return inner.length > 0 ? inner : [input.folder];
};

/** The folder for a new project of this name. */
export function newProjectFolder(host: Host, location: string, name: string): string {
  const parent = withHome(host, location.trim());
  if (!isAbsolute(parent) || ancestors(parent).some(isFile))
    throw new HaftError(
      'not-a-folder',
      `${parent || 'The location'} is not a folder.`,
      'Give its whole path, or browse to it.',
    );
  if (!/^[^\\/:*?"<>|\p{Cc}]+$/u.test(name) || /^\.+$/.test(name)) {
    const hint = 'Leave out slashes and signs such as : * ? " < > |.';
    throw new HaftError('bad-name', `${JSON.stringify(name)} cannot be a folder's name.`, hint);
  }
  requireEmpty(join(parent, name));
  return join(parent, name);
}
