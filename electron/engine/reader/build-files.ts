import { basename, join } from 'node:path';
import picomatch from 'picomatch';
import type { BuildKind } from '../../../shared/contract/builds';
import { byCodeUnit } from '../../../shared/format';
import { entriesOf } from '../system/paths';
import { readText } from '../system/text';

const likeliestFirst = [
  /^build\.hxml$/i,
  /^(compile|main|project)\.hxml$/i,
  /^build/i,
  /^(?!(common|base|libs?|display|completion)\b)/i,
  /./,
];

/** A library's extraParams.hxml and include.xml, and the hxml made for a Lime or Flow project, are not builds. */
const notBuilds = /^(extraParams\.hxml|include\.\w+|.*\.(lime|flow|xml|hxp|nmml)\.hxml)$/i;

export function buildKindOf(file: string): BuildKind | undefined {
  if (file.endsWith('.hxml')) return 'hxml';
  if (/\.flow$/i.test(file)) return 'flow';
  return /\.(lime|xml|hxp|nmml)$/i.test(file) ? 'lime' : undefined;
}

/** Other tools have a project.xml too, so an XML file must also look like Lime's. */
export function isBuildFile(file: string): boolean {
  if (notBuilds.test(basename(file)) || !buildKindOf(file)) return false;
  try {
    return !/\.xml$/i.test(file) || /<(app|haxelib)\s/.test(readText(file) ?? '');
  } catch {
    return false;
  }
}

/** The names of the build files in a folder that match a pattern in any letter case, the likeliest first. */
export function buildFilesIn(folder: string, pattern: string): string[] {
  const matches = picomatch(pattern, { nocase: true });
  const rank = (name: string) => likeliestFirst.findIndex((likely) => likely.test(name));
  return entriesOf(folder)
    .filter((entry) => !entry.isDirectory() && matches(entry.name) && isBuildFile(join(folder, entry.name)))
    .map(({ name }) => name)
    .sort((a, b) => rank(a) - rank(b) || byCodeUnit(a, b));
}

export const hxmlFilesIn = (folder: string): string[] => buildFilesIn(folder, '*.hxml');
