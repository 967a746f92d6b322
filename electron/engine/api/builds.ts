import { resolve } from 'node:path';
import type { BuildStatus, buildCalls } from '../../../shared/contract/builds';
import type { HandlersOf } from '../../../shared/contract/call';
import { HaftError, toFailure } from '../../../shared/errors';
import { splitWords } from '../../../shared/words';
import { Builder } from '../build/builder';
import { changeChoices, choicesOf } from '../build/choice/choices';
import { allBuildFiles } from '../build/choice/modes';
import { describePlan } from '../build/choice/plan';
import { detectEditor, openInEditor } from '../build/results/editor';
import { logOfBuild, recentBuilds } from '../build/results/history';
import { withPlugins } from '../plugins/build-hooks';
import type { Log } from '../system/job';
import { isFile } from '../system/paths';
import { type Asked, buildFileFor, orderFor, requireInProject } from './build-requests';
import { serversOf } from './project-servers';
import type { Session } from './session';

const problemsDelayMilliseconds = 150;

/** A builder that reports to the window, and records its builds. */
function windowBuilder(session: Session, project: string): Builder {
  const { context } = session;
  const { events } = context;
  let timer: NodeJS.Timeout | undefined;
  let sent = '';
  const sendProblems = () => {
    clearTimeout(timer);
    timer = undefined;
    const { problems } = builder.output.reader;
    const stamp = `${builder.status?.id} ${builder.status?.isConfirming} ${problems.length} ${problems.at(-1)?.message}`;
    if (stamp !== sent) events.emit('build.problems', { project, problems: [...problems] });
    sent = stamp;
  };
  const write = session.log(project);
  const log: Log = (kind, lines) => {
    write(kind, lines);
    timer ??= setTimeout(sendProblems, problemsDelayMilliseconds);
  };
  const onStatus = (status: BuildStatus) => {
    sendProblems();
    if (status === builder.status) events.emit('build.changed', status);
    if (status.milliseconds !== undefined) events.emit('build.recorded', { project });
  };
  const builder: Builder = new Builder(context, {
    project,
    log,
    withPlugins,
    onStatus,
    scope: () => session.scope(project),
    server: () => serversOf(session).ifAllowed(project),
    onActivity: () => events.emit('build.activity', { project, activity: builder.activity }),
  });
  return builder;
}

/** One builder for each open project, made when it is first needed. */
export interface WindowBuilders {
  builders: ReadonlyMap<string, Builder>;
  builderOf(project: string): Builder;
}

export function windowBuilders(session: Session): WindowBuilders {
  const { context } = session;
  const builders = new Map<string, Builder>();
  const builderOf = (project: string) => {
    const builder = builders.get(project) ?? windowBuilder(session, project);
    builders.set(project, builder);
    return builder;
  };
  const closeAllBut = (kept: readonly string[]) =>
    [...builders].map(([project, builder]) => {
      if (kept.includes(project)) return undefined;
      builders.delete(project);
      builder.unwatch();
      return builder.stop();
    });
  context.events.on('project.closed', () => closeAllBut(session.projects.paths()));
  session.onClose(() => Promise.all(closeAllBut([])));
  return { builders, builderOf };
}

export function buildHandlers(
  session: Session,
  { builders, builderOf }: WindowBuilders,
): HandlersOf<typeof buildCalls> {
  const { context } = session;
  const watchOrder = (asked: Asked) => {
    const { runWhileWatching, watchPaths } = choicesOf({ layout: context.layout, folder: asked.project });
    return {
      ...orderFor(session, asked),
      action: runWhileWatching ? ('run' as const) : ('build' as const),
      mayBeWarm: true,
      watchPaths: splitWords(watchPaths).map((path) => resolve(asked.project, path)),
    };
  };

  const watched = new Map<string, Asked>();
  const watch = (asked: Asked) => {
    watched.set(asked.project, asked);
    builderOf(asked.project).watch(() => watchOrder(asked));
  };

  return {
    'build.plan': (asked) => describePlan(context, session.scope(asked.project), buildFileFor(session, asked)),
    'build.files': ({ project }) => allBuildFiles(project),
    'build.choices': ({ project }) => choicesOf(session.owner(project)),
    'build.choose': async ({ project, changes }) => {
      if (typeof changes.file === 'string') requireInProject(project, changes.file);
      changeChoices(session.owner(project), changes);
      await serversOf(session).syncPorts();
      const asked = watched.get(project);
      try {
        if (asked && builders.get(project)?.activity.isWatching) watch(asked);
      } catch (error) {
        // The choice is saved all the same, and the watch goes on as it was.
        context.events.emit('warning', toFailure(error));
      }
    },
    'build.start': ({ action = 'build', ...asked }) =>
      builderOf(asked.project).build({ ...orderFor(session, asked), action, mayBeWarm: action === 'run' }),
    'build.stop': ({ project }) => builders.get(project)?.stop(),
    'build.watch': ({ isOn, ...asked }) => (isOn ? watch(asked) : builders.get(asked.project)?.unwatch()),
    'build.list': () =>
      [...builders].map(([project, { status, activity, output }]) => ({
        project,
        status,
        activity,
        problems: output.reader.problems,
      })),
    'build.history': ({ project }) => recentBuilds(session.owner(project)),
    'build.pastLog': ({ project, id }) => logOfBuild(session.owner(project), id),
    'build.tryVersions': ({ versions, ...asked }) =>
      builderOf(asked.project).tryVersions(orderFor(session, asked), versions, (trials) =>
        context.events.emit('build.trials', { project: asked.project, trials }),
      ),
    'build.locate': ({ project, file }) => builderOf(project).output.locate(file),
    'editor.open': ({ project, file, line, column }) => {
      const path = resolve(project, file);
      if (!isFile(path)) throw new HaftError('no-file', `${path} no longer exists.`, 'Build again to renew the list.');
      return openInEditor(context, { file: path, line, column });
    },
    'editor.detect': async () => {
      await context.host.envReady;
      return detectEditor(context.host)?.name;
    },
  };
}
