import type { cacheCalls } from '../../../shared/contract/cache';
import type { HandlersOf } from '../../../shared/contract/call';
import type { Attempt, libraryCalls } from '../../../shared/contract/libraries';
import { HaftError } from '../../../shared/errors';
import {
  clearCompileCache,
  compileCacheBytes,
  deleteFromCache,
  listCache,
  repairLibrary,
  verifyCache,
} from '../operations/cache';
import { applyChange, lastChange, previewChange, scopeForChange } from '../operations/changes';
import {
  aboutLibrary,
  importableFiles,
  importDrift,
  listUpdates,
  ownManifest,
  searchLibraries,
  versionsOfPin,
} from '../operations/libraries';
import type { Session } from '../operations/session';
import type { PreparedPlan } from '../plan/draft';
import { selectionsFor } from './builds';

export function libraryHandlers(session: Session): HandlersOf<typeof libraryCalls & typeof cacheCalls> {
  const { context, projects } = session;
  const previews = new Map<string, { id: number; prepared: PreparedPlan }>();
  let previewCount = 0;

  return {
    'libraries.search': ({ words }) => searchLibraries(context, words),
    'libraries.about': ({ name }) => aboutLibrary(context, name),
    'libraries.versions': ({ project, name }) => versionsOfPin(context, { folder: project, name }),
    'libraries.outdated': ({ project }) => listUpdates(context, session.scope(project), session.quietJob),
    'libraries.manifest': ({ project }) => ownManifest(project),
    'libraries.importable': ({ project }) => importableFiles(context, project),
    'libraries.drift': ({ project }) => importDrift(context, session.scope(project)),
    'plan.make': async ({ project, request }) => {
      const id = ++previewCount;
      const asked = request.kind === 'revive' ? request : request.kind === 'update' && request.trial;
      const onAttempts = (attempts: Attempt[]) => context.events.emit('build.attempts', { project, attempts });
      const trial = asked
        ? {
            builder: session.builderOf(project),
            requests: selectionsFor(
              session,
              { project, viewing: asked.viewing },
              scopeForChange(context, project, request),
            ),
            onAttempts,
          }
        : undefined;
      const prepared = await session.run({ kind: 'plan', project }, previewChange, { folder: project, request, trial });
      previews.set(project, { id, prepared });
      return { ...prepared.plan, id };
    },
    'plan.apply': async ({ project, id, runHooks }) => {
      const { id: newest, prepared } = previews.get(project) ?? {};
      if (!prepared || newest !== id)
        throw new HaftError('stale-plan', 'That preview is out of date.', 'Close it and start again.');
      return session.run({ kind: 'apply', project }, applyChange, { prepared, mayRunScripts: runHooks });
    },
    'plan.last': ({ project }) => lastChange(context, project),
    'tokens.list': () => context.tokens.list(),
    'tokens.set': ({ host, token }) => context.tokens.store(host, token.trim()),

    'cache.list': async () => ({
      folder: context.layout.root,
      cppBytes: compileCacheBytes(context),
      ...(await listCache(context)),
    }),
    'cache.delete': (input) => deleteFromCache(context, input).finally(() => projects.refreshAllSoon()),
    'cache.clearCpp': () => session.run({ kind: 'repair', detail: 'C++' }, clearCompileCache, undefined),
    'cache.verify': () => verifyCache(context),
    'cache.repair': ({ id }) => session.run({ kind: 'repair', detail: id }, repairLibrary, id),
  };
}
