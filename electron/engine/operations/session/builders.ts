import type { Builder } from '../../build/builder';
import { openScope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { createBuilder } from '../builds';
import type { ProjectLogs } from './logs';
import type { ProjectServers } from './servers';

const problemsDelayMilliseconds = 150;

/** A builder that reports to the window. */
export function windowBuilder(
  context: Context,
  project: string,
  part: string,
  logs: ProjectLogs,
  servers: ProjectServers,
): Builder {
  const { events } = context;
  let timer: NodeJS.Timeout | undefined;
  let sent = '';
  let shownId: number | undefined;
  const sendProblems = () => {
    clearTimeout(timer);
    timer = undefined;
    const { problems } = builder.output.reader;
    const stamp = `${builder.status?.id} ${builder.status?.isConfirming} ${problems.length} ${problems.at(-1)?.message}`;
    if (stamp !== sent) events.emit('build.problems', { project, part, problems: [...problems] });
    sent = stamp;
  };
  const builder: Builder = createBuilder(context, {
    project,
    part,
    log(...entry) {
      logs.of(project, part)(...entry);
      timer ??= setTimeout(sendProblems, problemsDelayMilliseconds);
    },
    onStatus(status) {
      // A program that goes on running keeps its output.
      if (builder.status?.id !== shownId && !builder.activity.program) logs.clear(project, part);
      shownId = builder.status?.id;
      sendProblems();
      if (status === builder.status) events.emit('build.changed', status);
      if (status.milliseconds !== undefined) events.emit('build.recorded', { project });
    },
    scope: () => openScope(context.host, project),
    server: () => servers.ifAllowed(project),
    onActivity: () => events.emit('build.activity', { project, part, activity: builder.activity }),
  });
  return builder;
}
