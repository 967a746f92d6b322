import type { PluginModule } from '../../../shared/contract/plugins';
import { PluginHost } from '../plugins/host';
import { loadModules, parseArgument, pluginFiles, requireModule } from '../plugins/modules';
import type { Scope } from '../project/scope';
import type { Operation } from './context';

export { pluginFiles } from '../plugins/modules';
export { createPlugin } from '../plugins/new-plugin';

interface Loading {
  scope: Scope;
  /** A file of `plugins/`. By default all are loaded. */
  module?: string;
  timeout?: number;
}

/** Loads modules, which runs their code. */
export const loadPlugins: Operation<Loading, PluginModule[]> = async (
  context,
  { scope, module, timeout },
  { signal },
) => {
  const files = module ? [requireModule(scope.folder, module)] : pluginFiles(scope.folder);
  return files.length === 0
    ? []
    : loadModules(await PluginHost.prepare(context, scope, signal, timeout), signal, files);
};

interface Call extends Loading {
  module: string;
  className: string;
  method: string;
  /** Both as JSON. */
  args: string[];
  constructorArgs: string[];
}

export const callPlugin: Operation<Call, unknown> = async (
  context,
  { scope, module, timeout, className, method, ...json },
  job,
) => {
  requireModule(scope.folder, module);
  const call = {
    className,
    method,
    args: json.args.map(parseArgument),
    constructorArgs: json.constructorArgs.map(parseArgument),
  };
  const host = await PluginHost.prepare(context, scope, job.signal, timeout);
  return (await host.run(module, call, job)).result ?? null;
};
