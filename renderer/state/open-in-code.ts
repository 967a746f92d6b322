import type { Place } from '../../shared/problems/place';
import { call } from '../app/engine';
import { showView } from '../app/navigation';
import { attempt } from '../app/notices';
import { changeBench, changeFile, openFileOf, type Position, restoreDrafts } from './open-files';

/** Shows a file, absolute or from the project's root, in the Code view. It does not load the editor's code. */
export async function openInCode(project: string, file: string, position?: Position): Promise<void> {
  await restoreDrafts(project);
  const source = openFileOf(project, file) ?? (await attempt(call('code.read', { project, file })));
  if (!source) return;
  changeBench(project, ({ files, active, origin }) => ({
    origin: position && (origin ?? { file: active }),
    files: openFileOf(project, source.file) ? files : [...files, { ...source, savedText: source.text }],
    active: source.file,
  }));
  changeFile(project, source.file, { goTo: { line: position?.line, column: position?.column } });
  showView('code');
}

/** Opens a place in the user's own editor, or failing one in the Code view. */
export async function openInEditor(project: string, place: Place): Promise<void> {
  const isOpened = await attempt(call('editor.open', { project, ...place }));
  if (isOpened === false) await openInCode(project, place.file, place);
}

/** A path from the project's root, if it lies there. */
export const pathInProject = (project: string, file: string): string =>
  file.startsWith(project) && /[\\/]/.test(file.charAt(project.length)) ? file.slice(project.length + 1) : file;
