import { dirname, join } from 'node:path';
import type { HandlersOf } from '../../../shared/contract/call';
import { changeCount, type graphCalls } from '../../../shared/contract/graph';
import { toFailure } from '../../../shared/errors';
import { pinNameOf, workingSnapshot } from '../formats/snapshot';
import { compareSnapshots, diffPins } from '../graph/diff';
import { readingOf } from '../graph/pins/reading';
import { Repository } from '../graph/repository';
import { workingGraph } from '../graph/working';
import { type FolderWatch, watchFolders } from '../system/watch';
import type { Session } from './session';

const isRefFile = (name: string) => ['HEAD', 'packed-refs', 'logs', 'reftable'].includes(name);
const isSettled = (name: string) => !name.endsWith('.lock');

function gitWatches({ gitFolders }: Repository): FolderWatch[] {
  return [...new Set(gitFolders)].flatMap((folder) => [
    { folder, accepts: isRefFile },
    ...['logs', 'refs/heads', 'refs/tags', 'reftable'].map((part) => ({
      folder: join(folder, part),
      accepts: isSettled,
    })),
  ]);
}

export function graphHandlers(session: Session): HandlersOf<typeof graphCalls> {
  const { host, layout, events } = session.context;
  const readingFor = (folder: string) => readingOf({ folder, layout, env: host.env }, host.platform);
  // Only the project on show is followed this closely.
  let watch: { close(): void } | undefined;
  let newestRequest: object | undefined;
  session.onClose(() => watch?.close());

  return {
    'graph.read': ({ project }) => workingGraph(readingFor(project)),
    'graph.diff': async ({ project, from, to }) =>
      diffPins(await Repository.open(host, project), readingFor(project), from, to),
    'git.refs': async ({ project }) => (await Repository.open(host, project)).refs(),
    'git.history': async ({ project, library }) => (await Repository.open(host, project)).history(library),
    'git.status': async (request) => {
      const { project } = request;
      newestRequest = request;
      const opening = Repository.open(host, project);
      const inGit = await opening.then(gitWatches, () => [
        { folder: project, accepts: (name: string) => name === '.git' },
      ]);
      const working = workingSnapshot(project);
      if (newestRequest === request) {
        const subfolders = new Set(
          [...working.keys()]
            .filter((path) => path.includes('/') && !pinNameOf(path))
            .map((path) => join(project, dirname(path))),
        );
        const watches = [
          ...inGit,
          ...[...subfolders].map((folder) => ({
            folder,
            accepts: (name: string) => /\.(hxml|xml|lime|nmml|hxp|flow)$/i.test(name),
          })),
        ];
        const previous = watch;
        watch = watchFolders(
          () => watches,
          () => events.emit('graph.changed', { project }),
        );
        // It may be about to report a change that this answer is too early to include.
        setTimeout(() => previous?.close(), 1000).unref();
      }
      try {
        const repository = await opening;
        const changed = changeCount(compareSnapshots(...(await repository.sides('HEAD'))));
        return { head: await repository.head(), changed };
      } catch (error) {
        return { problem: toFailure(error) };
      }
    },
  };
}
