import type { HandlersOf } from '../../../shared/contract/call';
import type { serverCalls } from '../../../shared/contract/server';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { ensureCompiler } from '../cache/install-tool';
import { locateCompiler } from '../toolchain/locate';
import { serversOf } from './project-servers';
import type { Session } from './session';

export function serverHandlers(session: Session): HandlersOf<typeof serverCalls> {
  const { context } = session;
  const servers = serversOf(session);
  const shown = new Set<string>();
  const start = (project: string) =>
    session.job(project, async ({ signal }) => {
      await servers.of(project).start(await ensureCompiler(context, session.scope(project), signal));
    });
  const startByItself = async (project: string) => {
    const scope = session.scope(project);
    // A compiler named by path is the project's own code.
    if (haxeVersionKind(scope.version) === 'path' || !locateCompiler(context.host, scope).installed) return;
    shown.add(project);
    await servers.of(project).start(scope);
  };
  return {
    'server.status': ({ project }) => servers.describe(project),
    'server.show': ({ project }) => {
      // Its status shows a failure to start.
      if (context.settings.read().serverStart === 'open' && !shown.has(project))
        startByItself(project).catch(() => undefined);
      return servers.describe(project);
    },
    'server.start': ({ project }) => start(project),
    'server.stop': ({ project }) => servers.of(project).stop(),
    'server.restart': ({ project }) => {
      servers.of(project).stop();
      return start(project);
    },
  };
}
