import { resolve } from 'node:path';
import { toFailure } from '../../../shared/errors';
import { choicesOf } from '../build/choice/choices';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { type Job, logFailure } from '../system/job';
import { isInside } from '../system/paths';
import { PluginHost, pluginFolder } from './host';
import { requireModule } from './modules';

const hookSeconds = 60;

/** Runs a build between the calls to the enabled plugins, and gives its exit code. A plugin that fails fails the build. */
export async function withPlugins(
  context: Context,
  scope: Scope,
  file: string,
  job: Job,
  build: () => Promise<number>,
): Promise<number> {
  // A broken plugin must not stop the build that mends it.
  const isOfPlugin = isInside(pluginFolder(scope.folder), resolve(scope.folder, file));
  const plugins = isOfPlugin ? [] : choicesOf(scope).plugins;
  const callAll = async (method: string, ...more: unknown[]) => {
    for (const { module, className } of plugins) {
      requireModule(scope.folder, module);
      const host = await PluginHost.prepare(context, scope, job.signal, hookSeconds);
      const about = { project: scope.folder, file: resolve(scope.folder, file), haxe: host.scope.version };
      job.log('step', `Plugin ${className}: ${method}`);
      await host.run(module, { className, method, args: [about, ...more], constructorArgs: [] }, job);
    }
  };
  await callAll('beforeBuild');
  let exitCode: number | undefined;
  try {
    exitCode = await build();
    return exitCode;
  } finally {
    if (exitCode === 0) await callAll('afterBuild', true);
    // The build's own failure is the one to report.
    else if (!job.signal.aborted)
      await callAll('afterBuild', false).catch((error) => logFailure(job.log, toFailure(error)));
  }
}
