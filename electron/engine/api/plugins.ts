import type { HandlersOf } from '../../../shared/contract/call';
import type { pluginCalls } from '../../../shared/contract/plugins';
import { toFailure } from '../../../shared/errors';
import { limits } from '../../../shared/limits';
import { PluginHost } from '../plugins/host';
import { loadModules, parseArgument, pluginFiles, requireModule } from '../plugins/modules';
import { createPlugin } from '../plugins/new-plugin';
import type { Log } from '../system/job';
import type { Session } from './session';

const mostOutputLines = 1000;

export function pluginHandlers(session: Session): HandlersOf<typeof pluginCalls> {
  const { context } = session;
  const withHost = <Result>(project: string, work: (host: PluginHost, signal: AbortSignal) => Promise<Result>) =>
    session.job(project, async ({ signal }) =>
      work(await PluginHost.prepare(context, session.scope(project), signal), signal),
    );
  return {
    'plugins.files': ({ project }) => pluginFiles(project),
    'plugins.load': ({ project, module }) =>
      withHost(project, (host, signal) =>
        loadModules(host, signal, module ? [requireModule(project, module)] : undefined),
      ),
    'plugins.create': ({ project, name }) =>
      session.job(project, ({ signal }) => createPlugin(context, session.scope(project), name, signal)),
    'plugins.call': ({ project, module, args, constructorArgs, ...names }) => {
      requireModule(project, module);
      const call = { ...names, args: args.map(parseArgument), constructorArgs: constructorArgs.map(parseArgument) };
      const output: string[] = [];
      const log: Log = (_, lines) => {
        for (const line of [lines].flat()) {
          if (output.length < mostOutputLines) output.push(line.slice(0, limits.logLineLength));
          else output[mostOutputLines] = '… (further lines were dropped)';
        }
      };
      return withHost(project, (host, signal) =>
        host.run(module, call, { signal, log }).then(
          ({ result }) => ({ json: JSON.stringify(result ?? null, null, 2), output }),
          (error) => ({ json: '', output, failure: toFailure(error) }),
        ),
      );
    },
  };
}
