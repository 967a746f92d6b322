import type { HandlersOf } from '../../../shared/contract/call';
import type { settingsCalls } from '../../../shared/contract/settings';
import type { taskCalls } from '../../../shared/contract/tasks';
import type { Session } from '../operations/session';
import { aboutHaft, changeSettings } from '../operations/settings';
import { readText } from '../system/text';

export function sessionHandlers(session: Session): HandlersOf<typeof settingsCalls & typeof taskCalls> {
  const { context } = session;
  const { tasks } = context;
  return {
    'settings.read': () => ({ settings: context.settings.read(), about: aboutHaft(context) }),
    'settings.write': ({ changes }) => changeSettings(context, changes),
    'settings.readLog': () => readText(aboutHaft(context).logFile)?.slice(-200_000) ?? '',
    'tasks.list': () => tasks.list(),
    'tasks.cancel': ({ id }) => tasks.cancel(id),
    'tasks.retry': ({ id }) => void tasks.retry(id).then(() => session.projects.refreshAllSoon()),
    'tasks.clear': () => {
      tasks.clearFinished();
      return tasks.list();
    },
    'log.replay': () => session.logs.replay(),
    'log.clear': ({ project, part }) => session.logs.clear(project, part),
    'hooks.pending': () => session.pendingQuestions(),
    'hooks.answer': ({ id, run }) => session.answer(id, run),
  };
}
