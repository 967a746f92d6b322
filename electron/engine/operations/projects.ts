import { isAbsolute, join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { isFolder } from '../system/paths';
import { requireEmpty } from '../workspace/new-folder';

export { cloneRepository } from '../workspace/clone/clone';
export { openProjectInEditor } from '../workspace/editor/open-project';
export { setUpVsCode } from '../workspace/editor/vscode';
export { initProject } from '../workspace/new-project';
export { forgetProject } from '../workspace/project-list';
export { scanForProjects } from '../workspace/scan';
export { listProjects } from '../workspace/summaries';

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
