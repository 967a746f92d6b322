import { dirname, resolve } from 'node:path';
import type { buildCalls, Trial } from '../../../shared/contract/builds';
import type { HandlersOf } from '../../../shared/contract/call';
import type { serverCalls } from '../../../shared/contract/server';
import { HaftError, orElse, toFailure } from '../../../shared/errors';
import type { Configuration } from '../../../shared/project-file';
import type { ChosenBuild } from '../build/order';
import {
  allBuildFiles,
  changeChoices,
  choicesOf,
  compareVersionsOf,
  describePlan,
  detectEditor,
  inOrderOfOutputs,
  listConfigurations,
  logOfBuild,
  openInEditor,
  partOf,
  recentBuilds,
  requireOwnOutputs,
  saveConfigurations,
  select,
  selectInWindow,
  severalMatches,
} from '../operations/builds';
import type { Session } from '../operations/session';
import { downloadCompiler } from '../operations/toolchain';
import type { Scope } from '../project/scope';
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

const selectedFor = ({ context }: Session, { project, viewing, file }: Asked, scope: Scope) =>
  selectInWindow(context, scope, {
    start: viewing && !file ? dirname(resolve(project, viewing)) : project,
    file: file && requireInProject(project, file),
  });

/** What the window's Build stands for right now. */
export function selectionsFor(session: Session, asked: Asked, scope = session.scope(asked.project)) {
  const selected = selectedFor(session, asked, scope);
  if (selected[0].mustAsk) throw severalMatches(selected[0]);
  return selected;
}

export function buildHandlers(session: Session): HandlersOf<typeof buildCalls & typeof serverCalls> {
  const { context, builders, servers } = session;
  const watched = new Map<string, Asked>();
  context.events.on('project.closed', ({ path }) => watched.delete(path));
  const unwatch = (project: string) => {
    watched.delete(project);
    for (const builder of session.buildersOf(project).values()) if (builder.activity.isWatching) builder.unwatch();
  };
  const watch = (asked: Asked) => {
    const { project } = asked;
    const selected = selectionsFor(session, asked);
    requireOwnOutputs(context, session.scope(project), selected);
    const parts = selected.map((first) => ({ first, part: partOf(project, first) }));
    for (const [part, builder] of session.buildersOf(project))
      if (builder.activity.isWatching && !parts.some((own) => own.part === part)) builder.unwatch();
    watched.set(project, asked);
    for (const { first, part } of parts) {
      const builder = session.builderOf(project, part);
      builder.watch(() => ({
        ...(selectionsFor(session, asked).find((one) => partOf(project, one) === part) ?? first),
        action: choicesOf(session.owner(project)).runWhileWatching ? 'run' : 'build',
        mayBeWarm: true,
      }));
    }
  };

  /** After a change that stands either way. If this fails, the watch goes on as it was. */
  const watchAgain = (asked: Asked) => {
    try {
      watch(asked);
    } catch (error) {
      context.events.emit('warning', toFailure(error));
    }
  };

  // An edit of haft.json can add or remove a part.
  context.events.on('project.changed', ({ path }) => {
    const asked = watched.get(path);
    if (!asked) return;
    const wanted = orElse(() => selectionsFor(session, asked).map((one) => partOf(path, one)), undefined);
    const watching = [...session.buildersOf(path)].flatMap(([part, { activity }]) => (activity.isWatching ? part : []));
    if (wanted && `${wanted.sort()}` !== `${watching.sort()}`) watchAgain(asked);
  });

  const startServer = async (project: string) =>
    void (await servers
      .of(project)
      .start(await downloadCompiler(context, { scope: session.scope(project) }, session.quietJob)));

  return {
    'build.plan': (asked) => {
      const scope = session.scope(asked.project);
      return describePlan(context, scope, selectedFor(session, asked, scope));
    },
    'build.configurations': ({ project }) => ({
      ...listConfigurations(project),
      parts: orElse(() => select(context, project, { isAll: true }).map((one) => partOf(project, one)), []),
    }),
    'build.configure': async ({ project, configurations }) => {
      const input = {
        scope: session.scope(project),
        configurations: configurations as Record<string, Configuration | null>,
      };
      await session.run({ kind: 'apply', project }, saveConfigurations, input);
    },
    'build.files': ({ project }) => allBuildFiles(project),
    'build.choices': ({ project }) => choicesOf(session.owner(project)),
    'build.choose': async ({ project, changes }) => {
      if (typeof changes.file === 'string') requireInProject(project, changes.file);
      changeChoices(session.owner(project), changes);
      await servers.syncPorts();
      const asked = watched.get(project);
      if (asked && builders.has(project)) watchAgain(asked);
    },
    'build.start': async ({ action = 'build', ...asked }) => {
      const start = (one: ChosenBuild) =>
        session
          .builderOf(asked.project, partOf(asked.project, one))
          .build({ ...one, action, mayBeWarm: action === 'run' });
      const [scope, parts] = [session.scope(asked.project), selectionsFor(session, asked)];
      if (action === 'run') requireOwnOutputs(context, scope, parts);
      await inOrderOfOutputs(context, scope, parts, start);
    },
    'build.input': ({ project, part, line }) => {
      const builder = session.builderOf(project, part);
      const [input, log] = builder.activity.program
        ? [builder.launcher.input, builder.output.log]
        : [session.scriptInputs.get(project), session.logs.of(project)];
      // As a terminal does.
      if (input?.feed(line) && line !== undefined) log('out', line);
    },
    'build.stop': async ({ project, part }) => {
      const chosen = [...session.buildersOf(project)].filter(([name]) => part === undefined || name === part);
      await Promise.all(chosen.map(([, builder]) => builder.stop()));
    },
    'build.watch': ({ isOn, ...asked }) => (isOn ? watch(asked) : unwatch(asked.project)),
    'build.list': () =>
      [...builders].flatMap(([project, parts]) =>
        [...parts].map(([part, { status, activity, output }]) => ({
          project,
          part,
          status,
          activity,
          problems: output.reader.problems,
        })),
      ),
    'build.history': ({ project }) => recentBuilds(session.owner(project)),
    'build.pastLog': ({ project, id }) => logOfBuild(session.owner(project), id),
    'build.tryVersions': ({ versions, ...asked }) => {
      const { project } = asked;
      const onChange = (trials: Trial[]) => context.events.emit('build.trials', { project, trials });
      session.logs.clear(project);
      return compareVersionsOf(context, session.builderOf(project), {
        scope: session.scope(project),
        request: selectionsFor(session, asked)[0],
        versions,
        onChange,
      });
    },
    'build.locate': ({ project, part, file }) => session.builderOf(project, part).output.locate(file),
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
