import { lstatSync } from 'node:fs';
import { sep } from 'node:path';
import { entriesOf } from '../paths';
import { stampOf } from '../walk';

/** Changes with any file below a folder, and reads none. A file's change time cannot be set back. */
export function stampOfTree(root: string): string {
  let [count, bytes, newest] = [0, 0, 0];
  const folders = [root];
  for (const folder of folders) {
    for (const entry of entriesOf(folder)) {
      const path = folder + sep + entry.name;
      const stats = lstatSync(path, { throwIfNoEntry: false });
      if (entry.isDirectory()) folders.push(path);
      count += 1;
      bytes += stats?.size ?? 0;
      newest = Math.max(newest, stats?.ctimeMs ?? 0);
    }
  }
  return `${stampOf(root)}:${count}:${bytes}:${newest}`;
}
