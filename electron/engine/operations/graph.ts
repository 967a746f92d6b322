import { basename, dirname, join } from 'node:path';
import type { GraphDiff } from '../../../shared/contract/graph';
import type { Graph } from '../../../shared/graph/model';
import type { PinDiff } from '../../../shared/pins/changes';
import { formatOf } from '../formats';
import { readManifest } from '../formats/manifest';
import { projectFilesOf } from '../formats/project-files';
import { compareStates, diffGraph } from '../graph/diff';
import { readingOf } from '../graph/pins/reading';
import { Repository } from '../graph/repository';
import { workingGraph } from '../graph/working';
import { PinFolder } from '../project/pins';
import { placeOf } from '../project/scope';
import { ProjectState } from '../project/state';
import type { Context } from '../storage/context';
import type { FolderWatch } from '../system/watch';

const readingFor = (context: Context, folder: string) => readingOf(placeOf(context, folder), context.host.platform);

export const readGraph = (context: Context, folder: string): Graph => workingGraph(readingFor(context, folder));

export const pinnedNames = (folder: string): string[] => new PinFolder(folder).names();

export const libraryNameIn = (folder: string): string => readManifest(folder).name ?? basename(folder);

interface Sides {
  folder: string;
  from: string;
  /** By default the working tree. */
  to?: string;
}

export const diffPins = async ({ host }: Context, { folder, from, to }: Sides): Promise<PinDiff> =>
  compareStates(...(await (await Repository.open(host, folder)).sides(from, to)));

/** Like `diffPins`, with the graphs of both sides laid over each other. */
export const diffGraphs = async (context: Context, { folder, from, to }: Sides): Promise<GraphDiff> =>
  diffGraph(await Repository.open(context.host, folder), readingFor(context, folder), from, to);

export const openRepository = ({ host }: Context, folder: string): Promise<Repository> => Repository.open(host, folder);

const isRefFile = (name: string) => ['HEAD', 'packed-refs', 'logs', 'reftable'].includes(name);
const isSettled = (name: string) => !name.endsWith('.lock');

/** Where a change to the graph, or to its diff against git, would show, beyond the project's root and its pins. */
export async function graphWatches({ host }: Context, project: string): Promise<FolderWatch[]> {
  const repository = await Repository.open(host, project).catch(() => undefined);
  const inGit = [...new Set(repository?.gitFolders)].flatMap((folder) => [
    { folder, accepts: isRefFile },
    ...['logs', 'refs/heads', 'refs/tags', 'reftable'].map((part) => ({
      folder: join(folder, part),
      accepts: isSettled,
    })),
  ]);
  const subfolders = projectFilesOf(new ProjectState(project)).flatMap((path) =>
    path.includes('/') ? join(project, dirname(path)) : [],
  );
  return [
    ...(repository ? inGit : [{ folder: project, accepts: (name: string) => name === '.git' }]),
    ...[...new Set(subfolders)].map((folder) => ({ folder, accepts: (name: string) => formatOf(name) !== undefined })),
  ];
}
