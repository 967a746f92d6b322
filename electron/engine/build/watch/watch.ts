import { readFileSync } from 'node:fs';
import { digestOf } from '../../system/digest';
import { stampOf } from '../../system/walk';
import { watchFolders } from '../../system/watch';

export interface Watched {
  files: string[];
  folders: string[];
}

function contentsDigest(file: string): string {
  try {
    return digestOf(readFileSync(file));
  } catch {
    return '';
  }
}

/** Calls `onChange` with the files that really changed. `list` is asked again each time, as a change may alter it. */
export function watchInputs(list: () => Watched, onChange: (files: string[]) => void): { close(): void } {
  let watched: Watched = { files: [], folders: [] };
  const digests = new Map<string, string>();
  const look = () => new Map(watched.files.map((file) => [file, stampOf(file)]));
  // A build that writes one of its own inputs again, unchanged, must not start the next.
  const hasNewContents = (file: string) => {
    const before = digests.get(file);
    digests.set(file, contentsDigest(file));
    return digests.get(file) !== before;
  };
  const folders = () => {
    try {
      watched = list();
    } catch {
      // Halfway through an edit of .haxerc, say: what was watched before will tell when it is over.
    }
    return watched.folders.map((folder) => ({ folder }));
  };
  const watch = watchFolders(folders, () => {
    const before = stamps;
    stamps = look();
    const all = [...new Set([...before.keys(), ...stamps.keys()])];
    const changed = all.filter((file) => (before.get(file) ?? '') !== (stamps.get(file) ?? '') && hasNewContents(file));
    if (changed.length > 0) onChange(changed);
  });
  let stamps = look();
  return watch;
}
