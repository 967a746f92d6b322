import type { HandlersOf } from '../../../shared/contract/call';
import type { taskCalls } from '../../../shared/contract/tasks';
import type { Session } from './session';

export function taskHandlers(session: Session): HandlersOf<typeof taskCalls> {
  const { tasks } = session.context;
  return {
    'tasks.list': () => tasks.list(),
    'tasks.cancel': ({ id }) => tasks.cancel(id),
    'tasks.retry': ({ id }) => void tasks.retry(id).then(() => session.projects.refreshAllSoon()),
    'tasks.clear': () => {
      tasks.clearFinished();
      return tasks.list();
    },
    'hooks.pending': () => session.pendingQuestions(),
    'hooks.answer': ({ id, run }) => session.answer(id, run),
  };
}
