import { dirname, join, relative, sep } from 'node:path';
import { nameKey } from '../../../../shared/pins/pin';
import { type Manifest, manifestIfReadable, manifestName, notTheLibrary } from '../../formats/manifest';
import { isSkippedFolder } from '../../formats/project-files';
import { sharedRoot } from '../../graph/pins/link-path';
import type { Host } from '../../system/host';
import { isFile, withForwardSlashes } from '../../system/paths';
import { walk } from '../../system/walk';

const deepestFolder = 4;
const mostFolders = 5000;

/** A library whose source lies in the project's repository. `path` is from the project's root. */
export type OwnLibrary = Pick<Manifest, 'version'> & { path: string };

/** By the key of their names. The nearest to the project wins; samples, output and haxelib's copies do not count. */
export function ownLibraries(host: Host, project: string): Map<string, OwnLibrary> {
  const libraries = new Map<string, OwnLibrary>();
  for (const root of new Set([project, sharedRoot(host, project)])) {
    const enters = (name: string, path: string) =>
      !notTheLibrary.test(name) &&
      !isSkippedFolder(name) &&
      relative(root, path).split(sep).length <= deepestFolder &&
      !isFile(join(path, '.current'));
    const { files } = walk(root, { enters, takes: (name) => name === manifestName, skipsLinks: true }, mostFolders);
    for (const folder of files.map(dirname)) {
      const { name, version } = manifestIfReadable(folder) ?? {};
      if (name && !libraries.has(nameKey(name)))
        libraries.set(nameKey(name), { version, path: withForwardSlashes(relative(project, folder)) || '.' });
    }
  }
  return libraries;
}
