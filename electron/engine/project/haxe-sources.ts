import { join } from 'node:path';
import { entriesOf } from '../system/paths';
import { readText } from '../system/text';

const deepest = 12;

/** The .hx files below a folder. Links, hidden folders and node_modules are left out. */
export function haxeFilesIn(folder: string, depth = deepest): string[] {
  return entriesOf(folder)
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isFile()) return entry.name.endsWith('.hx') ? path : [];
      const isEntered = entry.isDirectory() && depth > 0 && !/^(\.|node_modules$)/.test(entry.name);
      return isEntered ? haxeFilesIn(path, depth - 1) : [];
    })
    .sort();
}

/** For a search, in which one unreadable file must not hide the others. */
export function sourceOrEmpty(file: string): string {
  try {
    return readText(file) ?? '';
  } catch {
    return '';
  }
}
