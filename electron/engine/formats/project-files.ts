import { orElse } from '../../../shared/errors';
import { haxercName } from '../project/haxerc';
import type { ProjectState } from '../project/state';
import { isInside } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import { describeProject, formatOf, isCompletionFile } from '.';
import type { Description, Reading } from './description';

const deepestFolder = 3;
export const isSkippedFolder = (name: string) => /^(\..*|node_modules|haxe_libraries|bin|dump|export|out)$/i.test(name);

/** The paths of the files that say what a project depends on. A subfolder with its own .haxerc is another project. */
export function projectFilesOf(state: ProjectState): string[] {
  const paths: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    const names = state.list(folder);
    if (folder && names.includes(haxercName)) continue;
    for (const name of names) {
      const format = name.endsWith('/') ? undefined : formatOf(name);
      // At the root any name counts. Below it lie assets, and the manifests of other people's libraries.
      if (format && (folder ? format.isBuild && format.isUsual?.(name) !== false : format.kind !== 'hmm'))
        paths.push(folder + name);
      else if (name.endsWith('/') && !isSkippedFolder(name.slice(0, -1)) && folder.split('/').length <= deepestFolder)
        folders.push(folder + name);
    }
  }
  const isMeant = (path: string) =>
    !isCompletionFile(path) &&
    orElse(() => formatOf(path)?.recognizes?.(path, () => state.text(path) ?? '') !== false, true);
  return paths.filter(isMeant).sort();
}

/** Describes the project files of a state. Only what lies outside the project comes from `reading`. */
export function describeState(state: ProjectState, reading: Reading): Description[] {
  const { folder } = state;
  const read = (file: string) => (isInside(folder, file) ? state.text(fromRoot(folder, file)) : reading.read(file));
  return describeProject({ ...reading, read }, projectFilesOf(state));
}
