import { dirname, join, sep } from 'node:path';
import { pinFolderName } from '../../../../shared/pins/pin';
import { projectFileName } from '../../../../shared/project-file';
import { describe, toolOf } from '../../formats';
import { isLimeOutput } from '../../formats/lime';
import { pinStatuses } from '../../graph/pins/pin-status';
import { readingOf } from '../../graph/pins/reading';
import { haxeSources } from '../../project/haxe-sources';
import { haxercName } from '../../project/haxerc';
import type { Scope } from '../../project/scope';
import type { BuildInputs } from '../../server/reuse/observer';
import { type Input, keyOf } from '../../system/inputs';
import { ancestors, isFolder, isInside, realPath } from '../../system/paths';
import { isOwnFolder, mostWalkedFolders, type WalkRules, walk } from '../../system/walk';
import type { ChosenBuild } from '../order';

const isEditorLitter = (name: string) => /^[.#]|(~|\.sw[a-p]|\.tmp|\.bak|___jb_\w+___)$|^\d+$/.test(name);

export interface Watched {
  /** A change of any of these calls for a build. */
  inputs: Input[];
  /** Where such a change, or a new file, would show. */
  folders: string[];
  /** What is left unwatched, in words. */
  limits: string[];
}

/** What builds have turned out to use. It only grows, since a failed build sees only a part. */
export class LearnedInputs {
  readonly inputs = new Map<string, Input>();
  readonly classPaths = new Set<string>();

  /** It tells whether anything was new. */
  add({ inputs, classPaths }: BuildInputs): boolean {
    const before = this.inputs.size + this.classPaths.size;
    for (const input of inputs) this.inputs.set(keyOf(input), input);
    for (const path of classPaths) this.classPaths.add(path);
    return this.inputs.size + this.classPaths.size > before;
  }
}

export function watchedBy(
  scope: Scope,
  platform: NodeJS.Platform,
  request: ChosenBuild,
  extraPaths: readonly string[],
  learned = new LearnedInputs(),
): Watched {
  const description = describe({ ...readingOf(scope, platform), scope }, request);
  const isFramework = toolOf(request.file) !== undefined;
  const linked = isFramework
    ? pinStatuses(scope).flatMap(({ state, classPaths }) => (state === 'linked' ? classPaths : []))
    : [];
  const outputs = description.outputs.filter((output) => !isInside(output, request.cwd));
  const counts = (path: string) =>
    ![scope.layout.cache, ...outputs].some((folder) => (path + sep).startsWith(folder + sep));
  // Another target, or a project.hxp, may write where the description does not say.
  const isOutput = (folder: string) => outputs.includes(folder) || (isFramework && isLimeOutput(folder));
  const everyFile: WalkRules = { enters: isOwnFolder, takes: (name) => !isEditorLitter(name) };
  const files = new Set<string>();
  const folders = new Set<string>();
  const limits: string[] = [];
  // The nearest folder that exists tells when the rest appears.
  const addFolderOf = (path: string) => folders.add(ancestors(dirname(path)).find(isFolder) ?? path);
  const add = (path: string, { enters, takes }: WalkRules) => {
    if (!counts(path)) return;
    for (const spelling of [path, realPath(path)]) addFolderOf(spelling);
    if (!isFolder(path)) return void files.add(path);
    const found = walk(path, {
      enters: (name, folder) => enters(name, folder) && !isOutput(folder),
      takes: (name, file) => takes(name, file) && !outputs.includes(file),
    });
    for (const file of found.files) files.add(file);
    for (const file of found.linkedFiles) addFolderOf(realPath(file));
    for (const folder of found.folders) folders.add(folder);
    if (found.folders.length >= mostWalkedFolders)
      limits.push(
        `${path} has more than ${mostWalkedFolders} folders. Past those, only files that a build has used are watched.`,
      );
  };
  // Macros read other files beside the sources. Around the working folder, though, those are logs and the like.
  for (const path of new Set([...description.classPaths, ...linked, ...learned.classPaths]))
    add(path, isInside(path, request.cwd) ? haxeSources : everyFile);
  const own = [haxercName, pinFolderName, ...(request.configuration ? [projectFileName] : [])].map((name) =>
    join(scope.folder, name),
  );
  for (const path of new Set([...own, ...description.files, ...description.inputs, ...extraPaths]))
    add(path, everyFile);
  const inputs = [...files].map((path): Input => ({ path, aspect: 'contents' }));
  for (const input of learned.inputs.values()) {
    const { path, aspect } = input;
    if (!counts(path) || (aspect === 'contents' && files.has(path))) continue;
    inputs.push(input);
    for (const spelling of [path, realPath(path)]) addFolderOf(spelling);
    if (aspect === 'names') folders.add(path);
  }
  return { inputs, folders: [...folders], limits };
}
