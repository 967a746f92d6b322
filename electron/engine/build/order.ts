import { dirname, resolve } from 'node:path';
import { flagsOf } from '../../../shared/configuration-words';
import type { BuildAction } from '../../../shared/contract/builds';
import type { Configuration } from '../../../shared/project-file';
import { toolOf } from '../formats';
import type { BuildRequest } from '../formats/description';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { isInside } from '../system/paths';
import { fromRoot } from '../system/shown-path';

/** What to build, and how to run it. */
export interface ChosenBuild extends BuildRequest, Pick<Configuration, 'env' | 'port' | 'proxy' | 'export'> {
  /** The name of its configuration. */
  configuration?: string;
  /** All the parts that were chosen, where it is one of several. */
  parts?: string[];
  /** The name of the target to run, where several are built. */
  runTarget?: string;
  runArguments?: readonly string[];
  /** Absolute. */
  watchPaths?: readonly string[];
}

export interface Order extends ChosenBuild {
  action: BuildAction;
  /** It may use the compilation server. Its output then behaves as a cold build's, but its bytes can differ. */
  mayBeWarm?: boolean;
  isWatched?: boolean;
  /** The first line of its log. */
  reason?: string;
}

/** Parts of a project build and run side by side. One goes by its configuration, or by its folder, which for the root is empty. */
export const partOf = (project: string, { configuration, file }: ChosenBuild): string =>
  configuration ?? (isInside(project, file) ? fromRoot(project, dirname(file)) : '');

/** Lays a configuration's flags over a build. */
export function withConfiguration(project: string, selection: ChosenBuild, configuration: Configuration): ChosenBuild {
  const { target = selection.target, debug = selection.debug, port = selection.port } = configuration;
  const { defines = [], flags = [], watch = [] } = configuration;
  const defining = defines.flatMap((define) => (toolOf(selection.file) ? `-D${define}` : ['-D', define]));
  return {
    ...{ ...selection, target, debug, port, export: configuration.export ?? selection.export },
    extra: [...(selection.extra ?? []), ...defining, ...flags],
    runArguments: [...(selection.runArguments ?? []), ...(configuration.arguments ?? [])],
    watchPaths: [...(selection.watchPaths ?? []), ...watch.map((path) => resolve(project, path))],
    env: { ...selection.env, ...configuration.env },
    proxy: { ...selection.proxy, ...configuration.proxy },
  };
}

/** Such as `cheats: Project.xml (html5)`, and its flags. */
export function describeSelection(project: string, selection: ChosenBuild): { what: string; flags: string[] } {
  const { configuration, command, file, target, debug, extra = [], env } = selection;
  const what = `${configuration ? `${configuration}: ` : ''}${command ?? fromRoot(project, file)}${target ? ` (${target})` : ''}`;
  return { what, flags: flagsOf(command ? { env } : { debug, flags: [...extra], env }) };
}

/** The context and the scope of a build whose configuration has variables of its own. */
export async function withVariables(
  context: Context,
  scope: Scope,
  { env = {} }: ChosenBuild,
): Promise<[Context, Scope]> {
  if (Object.keys(env).length === 0) return [context, scope];
  await context.host.envReady;
  const host = { ...context.host, env: { ...context.host.env, ...env } };
  return [
    { ...context, host },
    { ...scope, env: { ...scope.env, ...env } },
  ];
}
