import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { entriesOf, hasWindowsPaths, isFile, isFolder, namesIn, oneSpelling } from '../system/paths';
import { readText } from '../system/text';
import type { Layout } from './layout';

/** FNV-1a, which spares every command the loading of node:crypto. */
export function hashOf(text: string | Buffer): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of typeof text === 'string' ? Buffer.from(text) : text)
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16);
}

/** Where Haft keeps what it knows about one project, outside that project. */
export function recordsOf(layout: Layout, named: string): string {
  const project = oneSpelling(named);
  const parent = join(layout.haftHome, 'projects');
  const label = basename(project)
    .replace(/[^\w-]/g, '')
    .slice(0, 30);
  const folder = join(parent, `${label}-${hashOf(project)}`);
  if (!hasWindowsPaths || isFolder(folder)) return folder;
  // Haft 0.1.0 named it by whichever spelling it was given.
  const isEarlier = (other: string) => oneSpelling(readText(join(other, 'path')) ?? other) === project;
  return (
    namesIn(parent)
      .map((name) => join(parent, name))
      .find(isEarlier) ?? folder
  );
}

/** Notes that a project uses the cache, so that pruning spares its libraries even if it was never opened in the window. */
export function rememberProject(layout: Layout, project: string): void {
  const folder = recordsOf(layout, project);
  if (isFile(join(folder, 'path'))) return;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'path'), project);
  } catch {
    // A read-only home must not stop a build.
  }
}

/** Gone, unreadable or empty, as the mount point of a disk that is not there is. */
export const isAway = (project: string): boolean => entriesOf(project).length === 0;

export function rememberedProjects(layout: Layout): string[] {
  const folder = join(layout.haftHome, 'projects');
  const paths = namesIn(folder).flatMap((name) => readText(join(folder, name, 'path')) || []);
  return [...new Set(paths.map(oneSpelling))];
}
