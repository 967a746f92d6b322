import { dirname, resolve } from 'node:path';
import type { buildCalls, Trial } from '../../../shared/contract/builds';
import type { HandlersOf } from '../../../shared/contract/call';
import type { serverCalls } from '../../../shared/contract/server';
import { HaftError, toFailure } from '../../../shared/errors';
import { splitWords } from '../../../shared/words';
import type { Order } from '../build/builder';
import type { FoundBuildFile } from '../build/choice/modes';
import {
  allBuildFiles,
  changeChoices,
  choicesOf,
  chosenOrder,
  compareVersionsOf,
  describePlan,
  detectEditor,
  findBuildFile,
  logOfBuild,
  namedBuildFile,
  openInEditor,
  recentBuilds,
  severalMatches,
} from '../operations/builds';
import type { Session } from '../operations/session';
import { downloadCompiler } from '../operations/toolchain';
import { isFile, isReallyInside } from '../system/paths';

interface Asked {
  project: string;
  viewing?: string;
  file?: string;
}

function requireInProject(project: string, file: string): string {
  const path = resolve(project, file);
  if (isReallyInside(project, path)) return path;
  throw new HaftError('outside-project', `${path} is outside the project.`, `Choose a file inside ${project}.`);
}

function buildFileFor({ context }: Session, { project, viewing, file }: Asked): FoundBuildFile {
  if (file)
    return { ...namedBuildFile(context, project, requireInProject(project, file)), matches: [], mustAsk: false };
  return findBuildFile(context, project, viewing ? dirname(resolve(project, viewing)) : project);
}

/** What the window's Build stands for right now. */
export function orderFor(session: Session, asked: Asked, scope = session.scope(asked.project)): Omit<Order, 'action'> {
  const found = buildFileFor(session, asked);
  if (found.mustAsk) throw severalMatches(found);
  return chosenOrder(session.context, scope, found);
}

export function buildHandlers(session: Session): HandlersOf<typeof buildCalls & typeof serverCalls> {
  const { context, builders, servers } = session;
  const watched = new Map<string, Asked>();
  const watch = (asked: Asked) => {
    watched.set(asked.project, asked);
    session.builderOf(asked.project).watch(() => {
      const { runWhileWatching, watchPaths } = choicesOf(session.owner(asked.project));
      const paths = splitWords(watchPaths).map((path) => resolve(asked.project, path));
      return {
        ...orderFor(session, asked),
        action: runWhileWatching ? 'run' : 'build',
        mayBeWarm: true,
        watchPaths: paths,
      };
    });
  };
  const startServer = async (project: string) =>
    void (await servers
      .of(project)
      .start(await downloadCompiler(context, { scope: session.scope(project) }, session.quietJob)));

  return {
    'build.plan': (asked) => describePlan(context, session.scope(asked.project), buildFileFor(session, asked)),
    'build.files': ({ project }) => allBuildFiles(project),
    'build.choices': ({ project }) => choicesOf(session.owner(project)),
    'build.choose': async ({ project, changes }) => {
      if (typeof changes.file === 'string') requireInProject(project, changes.file);
      changeChoices(session.owner(project), changes);
      await servers.syncPorts();
      const asked = watched.get(project);
      try {
        if (asked && builders.get(project)?.activity.isWatching) watch(asked);
      } catch (error) {
        // The choice is saved all the same, and the watch goes on as it was.
        context.events.emit('warning', toFailure(error));
      }
    },
    'build.start': ({ action = 'build', ...asked }) =>
      session.builderOf(asked.project).build({ ...orderFor(session, asked), action, mayBeWarm: action === 'run' }),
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
    'build.tryVersions': ({ versions, ...asked }) => {
      const { project } = asked;
      const onChange = (trials: Trial[]) => context.events.emit('build.trials', { project, trials });
      session.logs.clear(project);
      return compareVersionsOf(context, session.builderOf(project), {
        scope: session.scope(project),
        request: orderFor(session, asked),
        versions,
        onChange,
      });
    },
    'build.locate': ({ project, file }) => session.builderOf(project).output.locate(file),
    'editor.open': ({ project, file, line, column }) => {
      const path = resolve(project, file);
      if (!isFile(path)) throw new HaftError('no-file', `${path} no longer exists.`, 'Build again to renew the list.');
      return openInEditor(context, { file: path, line, column });
    },
    'editor.detect': async () => {
      await context.host.envReady;
      return detectEditor(context.host)?.name;
    },

    'server.status': ({ project }) => servers.describe(project),
    'server.show': ({ project }) => {
      servers.noteShown(project);
      return servers.describe(project);
    },
    'server.start': ({ project }) => startServer(project),
    'server.stop': ({ project }) => servers.of(project).stop(),
    'server.restart': ({ project }) => {
      servers.of(project).stop();
      return startServer(project);
    },
  };
}
