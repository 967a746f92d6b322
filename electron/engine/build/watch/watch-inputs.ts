import { dirname, join } from 'node:path';
import { pinFolderName } from '../../../../shared/pins/pin';
import { pinStatuses } from '../../libraries/pins/pin-status';
import { readingOf } from '../../libraries/pins/reading';
import { haxeSources } from '../../project/haxe-sources';
import { haxercName } from '../../project/scope/haxerc';
import type { Scope } from '../../project/scope/scope';
import { describe } from '../../reader';
import { isLimeOutput } from '../../reader/formats/lime';
import { ancestors, isFolder, isInside } from '../../system/paths';
import { isOwnFolder, type WalkRules, walk } from '../../system/walk';
import type { BuildRequest } from '../choice/targets';

const isEditorLitter = (name: string) => /^[.#]|(~|\.sw[a-p]|\.tmp|\.bak|___jb_\w+___)$|^\d+$/.test(name);

/** The files whose change calls for a build, and the folders in which such a change, or a new file, would show. */
export function watchedBy(
  scope: Scope,
  platform: NodeJS.Platform,
  request: BuildRequest,
  extraPaths: readonly string[],
) {
  const description = describe({ ...readingOf(scope, platform), scope }, request);
  const isFramework = description.kind !== 'hxml';
  const linked = isFramework
    ? pinStatuses(scope).flatMap(({ state, classPaths }) => (state === 'linked' ? classPaths : []))
    : [];
  const outputs = description.outputs.filter((output) => !isInside(output, request.cwd));
  const counts = (path: string) => ![scope.layout.cache, ...outputs].some((folder) => isInside(folder, path));
  // Another target, or a project.hxp, may write where the description does not say.
  const isOutput = (folder: string) => outputs.includes(folder) || (isFramework && isLimeOutput(folder));
  const everyFile: WalkRules = { enters: isOwnFolder, takes: (name) => !isEditorLitter(name) };
  const files = new Set<string>();
  const folders = new Set<string>();
  const add = (path: string, { enters, takes }: WalkRules) => {
    if (!counts(path)) return;
    // The nearest folder that exists tells when the rest appears.
    folders.add(ancestors(dirname(path)).find(isFolder) ?? path);
    if (!isFolder(path)) return void files.add(path);
    const found = walk(path, {
      enters: (name, folder) => enters(name, folder) && !isOutput(folder),
      takes: (name, file) => takes(name, file) && !outputs.includes(file),
    });
    for (const file of found.files) files.add(file);
    for (const folder of found.folders) folders.add(folder);
  };
  // Macros read other files beside the sources. Around the working folder, though, those are logs and the like.
  for (const path of new Set([...description.classPaths, ...linked]))
    add(path, isInside(path, request.cwd) ? haxeSources : everyFile);
  const own = [join(scope.folder, haxercName), join(scope.folder, pinFolderName)];
  for (const path of new Set([...own, ...description.files, ...description.inputs, ...extraPaths]))
    add(path, everyFile);
  return { files: [...files], folders: [...folders] };
}
