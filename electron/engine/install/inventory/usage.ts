import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import type { UnreadProject } from '../../../../shared/contract/cache';
import { HaftError, toFailure } from '../../../../shared/errors';
import { pinFolderName } from '../../../../shared/pins/pin';
import { heldFolder } from '../../cache/cache-folder';
import { pinStatuses } from '../../graph/pins/pin-status';
import { haxercName } from '../../project/haxerc';
import { maskName } from '../../project/mask';
import { placeOf, scopeAt } from '../../project/scope';
import type { Context } from '../../storage/context';
import { isAway, knownProjects } from '../../storage/known-projects';
import type { Layout } from '../../storage/layout';
import { isAbandoned } from '../../system/owner';
import { ancestors, isInside, namesIn } from '../../system/paths';
import { locateToolchain, usableNekoFolder } from '../../toolchain/locate';
import { artifactsOfPin } from '../artifacts';

export interface Usage {
  /** The known projects that use each folder. */
  users: Map<string, Set<string>>;
  unread: UnreadProject[];
}

/** The known projects, the global scope, and the states that are on trial. */
function projectsUsingCache(layout: Layout): string[] {
  const trials = namesIn(layout.trials).flatMap((name) => (isAbandoned(name) ? [] : join(layout.trials, name)));
  const onTrial = trials.flatMap((trial) => namesIn(trial).map((name) => join(trial, name)));
  return [...knownProjects(layout).map(({ path }) => path), layout.root, ...onTrial];
}

function librariesOf(context: Context, folder: string, onProblem: (error: unknown) => void): string[] {
  // A folder that may not be listed would look like one without pins.
  if (existsSync(join(folder, pinFolderName))) readdirSync(join(folder, pinFolderName));
  return pinStatuses(placeOf(context, folder)).flatMap((status) => {
    const { root, classPaths, problem } = status;
    if (problem && !root && classPaths.length === 0) onProblem(HaftError.from(problem));
    const folders = artifactsOfPin(context, status).flatMap((artifact) => artifact.folder ?? []);
    return [...classPaths, ...folders, ...folders.map((own) => heldFolder(context.layout, own))];
  });
}

function toolsOf({ host, layout }: Context, folder: string): string[] {
  if (![haxercName, maskName].some((name) => existsSync(join(folder, name)))) return [];
  const { compiler, neko } = locateToolchain(host, scopeAt(host, folder));
  return [compiler.folder, usableNekoFolder(layout, neko) ?? neko.folder];
}

/** What the known projects use. `alsoKnown` adds projects, such as the one that a command runs in. */
export function usageOf(context: Context, alsoKnown: readonly string[]): Usage {
  const { layout } = context;
  const { users, unread }: Usage = { users: new Map(), unread: [] };
  for (const project of new Set([...projectsUsingCache(layout), ...alsoKnown])) {
    // A library's own pins, and those that Haft makes for a tool, go with their folder.
    const isOwn = [layout.root, layout.cache, layout.haftHome].some((folder) => isInside(folder, project));
    if (!isOwn && isAway(project)) {
      const hint = `If it is gone for good, run ${commandLine('haft projects forget', project)}.`;
      unread.push({
        project,
        part: 'all',
        message: `The project ${project} is away, and may need anything in the cache.`,
        hint,
      });
      continue;
    }
    for (const [part, read] of [
      ['libraries', librariesOf],
      ['tools', toolsOf],
    ] as const) {
      const onProblem = (error: unknown) => {
        if (!isInside(layout.cache, project))
          unread.push({
            project,
            part,
            message: toFailure(error).message,
            hint: `Until that is mended, no ${part === 'tools' ? 'compiler' : 'library'} is pruned.`,
          });
      };
      try {
        for (const path of read(context, project, onProblem).flatMap(ancestors))
          users.set(path, (users.get(path) ?? new Set()).add(project));
      } catch (error) {
        onProblem(error);
      }
    }
  }
  return { users, unread };
}
