import { join } from 'node:path';
import { type Failure, toFailure } from '../../../../shared/errors';
import { pinFolderName } from '../../../../shared/pins/pin';
import { haxercName } from '../../project/scope/haxerc';
import { entriesOf } from '../../system/paths';
import { readText } from '../../system/text';

/** The files that say what a project depends on, by path from its root, from the disk or from a commit. */
export type Snapshot = Map<string, string | Failure>;

const deepestFolder = 3;
const isSkippedFolder = (name: string) => /^(\..*|node_modules|haxe_libraries|bin|dump|export|out)$/i.test(name);

export const isLimeProject = (path: string): boolean =>
  /(^|\/)(project\.xml|include\.xml|application\.xml)$|\.(lime|nmml)$/i.test(path);

export function pinNameOf(path: string): string | undefined {
  return path.startsWith(`${pinFolderName}/`) ? /^[^/]+\/([^/]+)\.hxml$/.exec(path)?.[1] : undefined;
}

function isRelevant(path: string): boolean {
  if (pinNameOf(path) || path === 'haxelib.json') return true;
  const folders = path.split('/').slice(0, -1);
  if (folders.length > deepestFolder || folders.some(isSkippedFolder)) return false;
  const isGenerated = /\.(xml|lime|flow|nmml)\.hxml$/i.test(path);
  return (
    (path.endsWith('.hxml') && !isGenerated) ||
    path.endsWith('.flow') ||
    isLimeProject(path) ||
    path.split('/').at(-1) === haxercName
  );
}

/** Picks a snapshot's files from all of a project's. A subfolder with its own .haxerc is another project. */
export function selectPaths(paths: readonly string[]): string[] {
  const relevant = paths.filter(isRelevant);
  const nested = relevant
    .filter((path) => path.endsWith(`/${haxercName}`))
    .map((path) => path.slice(0, -haxercName.length));
  return relevant.filter((path) => !nested.some((folder) => path.startsWith(folder))).sort();
}

export function workingSnapshot(root: string): Snapshot {
  const paths: string[] = [];
  const folders = [''];
  for (const folder of folders) {
    for (const entry of entriesOf(join(root, folder))) {
      const path = folder + entry.name;
      const isPins = path === pinFolderName;
      if (!entry.isDirectory() && !isPins) paths.push(path);
      else if (isPins || (!isSkippedFolder(entry.name) && path.split('/').length <= deepestFolder))
        folders.push(`${path}/`);
    }
  }
  const snapshot: Snapshot = new Map();
  for (const path of selectPaths(paths)) {
    try {
      const text = readText(join(root, path));
      if (text !== undefined) snapshot.set(path, text);
    } catch (error) {
      snapshot.set(path, toFailure(error));
    }
  }
  return snapshot;
}

export function pinTextsOf(snapshot: Snapshot): Map<string, string> {
  const pins = new Map<string, string>();
  for (const [path, text] of snapshot) {
    const name = pinNameOf(path);
    if (name) pins.set(name, typeof text === 'string' ? text : '');
  }
  return pins;
}
