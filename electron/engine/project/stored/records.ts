import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile, namesIn } from '../../system/paths';
import { readText } from '../../system/text';
import type { Layout } from '../layout';

/** FNV-1a, which spares every command the loading of node:crypto. */
export function hashOf(text: string | Buffer): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of typeof text === 'string' ? Buffer.from(text) : text)
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16);
}

/** Where Haft keeps what it knows about one project, outside that project. */
export function recordsOf(layout: Layout, project: string): string {
  return join(
    layout.haftHome,
    'projects',
    `${basename(project)
      .replace(/[^\w-]/g, '')
      .slice(0, 30)}-${hashOf(project)}`,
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

export function rememberedProjects(layout: Layout): string[] {
  const folder = join(layout.haftHome, 'projects');
  return namesIn(folder).flatMap((name) => readText(join(folder, name, 'path')) || []);
}
