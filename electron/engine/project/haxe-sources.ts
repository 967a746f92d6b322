import { readText } from '../system/text';
import { isOwnFolder, type WalkRules, walk } from '../system/walk';

const isHaxeFile = (name: string) => name.endsWith('.hx') && !name.startsWith('.');

/** What the compiler can reach from a class path. */
export const haxeSources: WalkRules = {
  enters: (name) => /^[a-z_]\w*$/.test(name) && isOwnFolder(name),
  takes: isHaxeFile,
};

/** The .hx files below a folder, in packages or not. Hidden folders and node_modules are left out. */
export const haxeFilesBelow = (folder: string): string[] =>
  walk(folder, { enters: isOwnFolder, takes: isHaxeFile, skipsLinks: true }).files.sort();

export const haxeFilesIn = (folder: string): string[] =>
  walk(folder, { enters: () => false, takes: isHaxeFile, skipsLinks: true }).files.sort();

/** For a search, in which one unreadable file must not hide the others. */
export function sourceOrEmpty(file: string): string {
  try {
    return readText(file) ?? '';
  } catch {
    return '';
  }
}
