import { basename } from 'node:path';
import { HaftError } from '../../../shared/errors';
import type { Context } from '../storage/context';
import { knownProjects, moveRecords, openedProjects, projectRecord } from '../storage/known-projects';
import type { Layout } from '../storage/layout';
import { isInside } from '../system/paths';
import { isProjectFolder } from './scan';

/** The known projects, without the scopes of libraries and tools, which only the cache cares about. */
export const listedProjects = (layout: Layout): string[] =>
  knownProjects(layout)
    .map(({ path }) => path)
    .filter((path) => ![layout.root, layout.cache, layout.haftHome].some((folder) => isInside(folder, path)));

/** The cache no longer spares what it needs. Its other records stay, for the day that it is opened again. */
export function forgetProject({ layout }: Context, path: string): void {
  if (!projectRecord.read({ layout, folder: path }))
    throw new HaftError('not-known', `${path} is not a known project.`, 'Run `haft projects` to see which are.');
  projectRecord.remove({ layout, folder: path });
}

/** Follows a project to the folder that it has moved to. */
export function locateProject({ layout }: Context, from: string, to: string): void {
  if (from === to) return;
  if (!isProjectFolder(to))
    throw new HaftError(
      'not-a-project',
      `${to} holds no Haxe project.`,
      `Choose the folder that was ${basename(from)}.`,
    );
  if (openedProjects(layout).includes(to))
    throw new HaftError('project-open', `${to} is open as a project of its own.`, 'Forget one of the two first.');
  moveRecords({ layout, folder: from }, { layout, folder: to });
}
