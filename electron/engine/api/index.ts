import { type CallName, calls, type engineCalls } from '../../../shared/contract';
import type { HandlersOf } from '../../../shared/contract/call';
import { HaftError, type Outcome, toFailure } from '../../../shared/errors';
import { withoutCacheEdit } from '../operations/context';
import type { Session } from '../operations/session';
import { buildHandlers } from './builds';
import { codeHandlers } from './code';
import { graphHandlers } from './graph';
import { insideHandlers } from './inside';
import { libraryHandlers } from './libraries';
import { projectHandlers } from './projects';
import { releaseHandlers } from './release';
import { sessionHandlers } from './session';
import { toolHandlers } from './tools';

export type Dispatch = (name: unknown, input: unknown) => Promise<Outcome<unknown>>;

const engineHandlers = (session: Session): HandlersOf<typeof engineCalls> => ({
  ...sessionHandlers(session),
  ...projectHandlers(session),
  ...buildHandlers(session),
  ...graphHandlers(session),
  ...libraryHandlers(session),
  ...toolHandlers(session),
  ...codeHandlers(session),
  ...insideHandlers(session),
  ...releaseHandlers(session),
});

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
