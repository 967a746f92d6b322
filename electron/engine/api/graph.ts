import type { HandlersOf } from '../../../shared/contract/call';
import type { graphCalls } from '../../../shared/contract/graph';
import { toFailure } from '../../../shared/errors';
import { changeCount } from '../../../shared/pins/changes';
import { diffGraphs, diffPins, graphWatches, openRepository, readGraph } from '../operations/graph';
import type { Session } from '../operations/session';
import { watchFolders } from '../system/watch';

export function graphHandlers(session: Session): HandlersOf<typeof graphCalls> {
  const { context } = session;
  // Only the project on show is followed this closely.
  let watch: { close(): void } | undefined;
  let newestRequest: object | undefined;
  session.onClose(() => watch?.close());

  return {
    'graph.read': ({ project }) => readGraph(context, project),
    'graph.diff': ({ project, ...sides }) => diffGraphs(context, { folder: project, ...sides }),
    'git.refs': async ({ project }) => (await openRepository(context, project)).refs(),
    'git.history': async ({ project, library }) => (await openRepository(context, project)).history(library),
    'git.status': async (request) => {
      const { project } = request;
      newestRequest = request;
      const watches = await graphWatches(context, project);
      if (newestRequest === request) {
        const previous = watch;
        watch = watchFolders(
          () => watches,
          () => context.events.emit('graph.changed', { project }),
        );
        // It may be about to report a change that this answer is too early to include.
        setTimeout(() => previous?.close(), 1000).unref();
      }
      try {
        const [repository, diff] = await Promise.all([
          openRepository(context, project),
          diffPins(context, { folder: project, from: 'HEAD' }),
        ]);
        return { head: await repository.head(), changed: changeCount(diff) };
      } catch (error) {
        return { problem: toFailure(error) };
      }
    },
  };
}
