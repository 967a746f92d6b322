import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Context } from '../storage/context';
import { isAway, recordsOf, rememberedProjects } from '../storage/records';
import { isFile, isFolder, isInside } from '../system/paths';

/** The cache still spares what a forgotten project uses, so its record stays, with this file in it. */
const forgottenMark = ({ layout }: Context, project: string) => join(recordsOf(layout, project), 'forgotten');

/** The projects in the sidebar, and those that were scanned or used on the command line and are still there. */
export function knownProjects(context: Context): string[] {
  const { layout, settings } = context;
  const isListed = (path: string) =>
    isFolder(path) &&
    !isFile(forgottenMark(context, path)) &&
    ![layout.root, layout.cache].some((folder) => isInside(folder, path));
  return [...new Set([...settings.read().projects, ...rememberedProjects(layout).filter(isListed)])];
}

export async function addKnownProjects(context: Context, projects: readonly string[]): Promise<void> {
  for (const project of projects) {
    const records = recordsOf(context.layout, project);
    await mkdir(records, { recursive: true });
    await writeFile(join(records, 'path'), project);
    await rm(forgottenMark(context, project), { force: true });
  }
}

export async function forgetKnownProject(context: Context, project: string): Promise<void> {
  const { layout, settings } = context;
  // Otherwise the cache would keep everything for its return.
  if (isAway(project)) await rm(join(recordsOf(layout, project), 'path'), { force: true });
  else if (isFolder(recordsOf(layout, project))) await writeFile(forgottenMark(context, project), '');
  if (settings.read().projects.includes(project))
    await settings.update(({ projects }) => ({ projects: projects.filter((known) => known !== project) }));
}
