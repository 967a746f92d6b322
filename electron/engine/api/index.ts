import { type CallName, calls, type engineCalls } from '../../../shared/contract';
import type { HandlersOf } from '../../../shared/contract/call';
import { HaftError, type Outcome, toFailure } from '../../../shared/errors';
import { withoutCacheEdit } from '../project/cache-hints';
import { buildHandlers, windowBuilders } from './builds';
import { cacheHandlers } from './cache';
import { codeHandlers } from './code';
import { graphHandlers } from './graph';
import { healthHandlers } from './health';
import { homeHandlers } from './home';
import { libraryHandlers } from './libraries';
import { lockHandlers } from './lock';
import { pluginHandlers } from './plugins';
import { projectHandlers } from './projects';
import { serverHandlers } from './server';
import type { Session } from './session';
import { settingsHandlers } from './settings';
import { taskHandlers } from './tasks';
import { terminalHandlers } from './terminal';
import { toolchainHandlers } from './toolchain';

export type Dispatch = (name: unknown, input: unknown) => Promise<Outcome<unknown>>;

function engineHandlers(session: Session): HandlersOf<typeof engineCalls> {
  const builders = windowBuilders(session);
  return {
    ...settingsHandlers(session),
    ...taskHandlers(session),
    ...projectHandlers(session),
    ...homeHandlers(session),
    ...toolchainHandlers(session),
    ...buildHandlers(session, builders),
    ...graphHandlers(session),
    ...cacheHandlers(session),
    ...libraryHandlers(session, builders),
    ...lockHandlers(session),
    ...pluginHandlers(session),
    ...healthHandlers(session),
    ...terminalHandlers(session),
    ...codeHandlers(session),
    ...serverHandlers(session),
  };
}

/** Answers calls from a window. `faceHandlers` adds those that only the desktop or only browser mode can answer. */
export function createDispatch(session: Session, faceHandlers: Partial<HandlersOf<typeof calls>>): Dispatch {
  const handlers = new Map<unknown, unknown>(Object.entries({ ...engineHandlers(session), ...faceHandlers }));
  return async (name, rawInput) => {
    try {
      const handler = handlers.get(name) as ((input: unknown) => unknown) | undefined;
      const parsed = handler && calls[name as CallName].input.safeParse(rawInput);
      if (!handler || !parsed?.success) {
        throw new HaftError(
          'bad-call',
          `The window sent a call that Haft does not understand: ${String(name)}.`,
          'Reload the window.',
        );
      }
      const project = 'project' in parsed.data ? parsed.data.project : undefined;
      if (project === undefined) return { ok: true, value: await handler(parsed.data) };
      session.projects.require(project);
      return { ok: true, value: await session.context.tasks.onBehalfOf(project, () => handler(parsed.data)) };
    } catch (error) {
      const failure = withoutCacheEdit(session.context.layout, toFailure(error));
      session.context.trace(
        `${String(name)} failed: ${failure.code === 'unexpected' ? (error as Error).stack : failure.message}`,
      );
      return { ok: false, failure };
    }
  };
}
