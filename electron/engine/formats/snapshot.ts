import { join, relative } from 'node:path';
import { type Failure, HaftError, toFailure } from '../../../shared/errors';
import { type Pin, pinFolderName } from '../../../shared/pins/pin';
import { haxercName } from '../project/haxerc';
import { entriesOf, isInside, withForwardSlashes } from '../system/paths';
import { readText } from '../system/text';
import { describeProject } from '.';
import type { Description, Reading } from './description';
import { isCompletionFile } from './kinds';
import { looksLikeLime } from './lime';
import { manifestName } from './manifest';

/** The files that say what a project depends on, by path from its root, from the disk or from a commit. */
export interface Snapshot extends Map<string, string | Failure> {
  /** Gives any other file of the project, since an include may lie anywhere. */
  readMore?(path: string): string | undefined;
}

const deepestFolder = 3;
export const isSkippedFolder = (name: string) => /^(\..*|node_modules|haxe_libraries|bin|dump|export|out)$/i.test(name);

/** At the root, an XML file of any name may be Lime's. */
const mayBeLime = (path: string): boolean =>
  /(^|\/)(project\.(xml|hxp)|include\.xml|application\.xml)$|\.(lime|nmml)$|^[^/]+\.xml$/i.test(path);

export function pinNameOf(path: string): string | undefined {
  return path.startsWith(`${pinFolderName}/`) ? /^[^/]+\/([^/]+)\.hxml$/.exec(path)?.[1] : undefined;
}

function isRelevant(path: string): boolean {
  if (pinNameOf(path) || path === manifestName) return true;
  const folders = path.split('/').slice(0, -1);
  if (folders.length > deepestFolder || folders.some(isSkippedFolder)) return false;
  return (
    (path.endsWith('.hxml') && !isCompletionFile(path)) ||
    path.endsWith('.flow') ||
    mayBeLime(path) ||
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

/** `pins` are those that have been read already, by name. */
export function workingSnapshot(root: string, pins?: ReadonlyMap<string, Pin>): Snapshot {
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
  snapshot.readMore = (path) => readText(join(root, path));
  for (const path of selectPaths(paths)) {
    try {
      const text = pins?.get(pinNameOf(path) ?? '')?.text ?? readText(join(root, path));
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

/** Describes the project files of a snapshot. Only what lies outside the project comes from `reading`. */
export function describeSnapshot(snapshot: Snapshot, reading: Reading): Description[] {
  const { folder } = reading.place;
  const read = (file: string) => {
    if (!isInside(folder, file)) return reading.read(file);
    const path = withForwardSlashes(relative(folder, file));
    const text = snapshot.get(path) ?? snapshot.readMore?.(path);
    if (typeof text === 'object') throw HaftError.from(text);
    return text;
  };
  const isEntry = ([path, text]: [string, string | Failure]) =>
    path !== haxercName &&
    !pinNameOf(path) &&
    (!/\.xml$/i.test(path) || (typeof text === 'string' ? looksLikeLime(text) : /project\.xml$/i.test(path)));
  return describeProject(
    { ...reading, read },
    [...snapshot].filter(isEntry).map(([path]) => path),
  );
}
