import { statSync } from 'node:fs';
import { join } from 'node:path';
import { entriesOf, isFolder, realPath } from './paths';

export interface WalkRules {
  enters(name: string, path: string): boolean;
  takes(name: string, path: string): boolean;
  /** For reading a project that is not trusted, where a link may lead anywhere. */
  skipsLinks?: boolean;
}

/** Hidden folders and npm's hold nothing of the user's. */
export const isOwnFolder = (name: string): boolean => !name.startsWith('.') && name !== 'node_modules';

export const mostWalkedFolders = 20_000;

/** The files below `root`, those of them that are links, and the folders that were read. Each link to a folder is followed once. */
export function walk(root: string, rules: WalkRules, mostFolders = mostWalkedFolders) {
  const linkedFiles: string[] = [];
  const files: string[] = [];
  const folders = [root];
  const followed = new Set([realPath(root)]);
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      if (rules.skipsLinks && entry.isSymbolicLink()) continue;
      const path = join(folder, entry.name);
      const isLinkedFolder = entry.isSymbolicLink() && isFolder(path);
      if (!entry.isDirectory() && !isLinkedFolder) {
        // Reading a pipe or a device could wait for ever.
        if (!(entry.isFile() || entry.isSymbolicLink()) || !rules.takes(entry.name, path)) continue;
        files.push(path);
        if (entry.isSymbolicLink()) linkedFiles.push(path);
      } else if (folders.length < mostFolders && rules.enters(entry.name, path)) {
        if (isLinkedFolder && followed.has(realPath(path))) continue;
        if (isLinkedFolder) followed.add(realPath(path));
        folders.push(path);
      }
    }
  }
  return { files, linkedFiles, folders };
}

/** Changes whenever the file does, even within a second or when its time is set back. Empty if there is no file. */
export function stampOf(file: string): string {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats ? `${stats.ino}:${stats.size}:${stats.mtimeMs}:${stats.ctimeMs}` : '';
  } catch {
    return '';
  }
}
