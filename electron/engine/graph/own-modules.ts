import { join } from 'node:path';
import { patchesFolderName } from '../../../shared/pins/patch';
import { pinFolderName } from '../../../shared/pins/pin';
import type { Reading } from '../formats/description';
import { describeState } from '../formats/project-files';
import { haxeSources } from '../project/haxe-sources';
import type { ProjectState } from '../project/state';
import { isInside } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import { walk } from '../system/walk';

/** One of the project's Haxe files. `path` counts from its class path. */
export interface OwnModule {
  file: string;
  path: string;
}

/** The Haxe files on the class paths of a project's build files. */
export function ownModulesOf(state: ProjectState, reading: Reading): OwnModule[] {
  const classPaths = new Set(describeState(state, reading).flatMap((description) => description.classPaths));
  // The project's root is a class path too, and holds what is not its code.
  const foreign = [patchesFolderName, pinFolderName].map((name) => join(state.folder, name));
  const enters = (name: string, path: string) => haxeSources.enters(name, path) && !foreign.includes(path);
  return [...classPaths]
    .filter((classPath) => isInside(state.folder, classPath))
    .flatMap((classPath) =>
      walk(classPath, { ...haxeSources, enters, skipsLinks: true }).files.map((file) => ({
        file,
        path: fromRoot(classPath, file),
      })),
    );
}
