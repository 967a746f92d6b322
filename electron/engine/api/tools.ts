import type { HandlersOf } from '../../../shared/contract/call';
import type { pluginCalls } from '../../../shared/contract/plugins';
import type { terminalCalls } from '../../../shared/contract/terminal';
import { toFailure } from '../../../shared/errors';
import { limits } from '../../../shared/limits';
import { callPlugin, createPlugin, loadPlugins, pluginFiles } from '../operations/plugins';
import type { Session } from '../operations/session';
import {
  installShims,
  listRunnables,
  openTerminal,
  runRunnable,
  shimStatus,
  uninstallShims,
} from '../operations/terminal';
import type { Log } from '../system/job';

const mostOutputLines = 1000;

export function toolHandlers(session: Session): HandlersOf<typeof pluginCalls & typeof terminalCalls> {
  const { context, quietJob } = session;
  const whenPathIsKnown = async <Result>(work: () => Result) => {
    await context.host.envReady;
    return work();
  };

  return {
    'plugins.files': ({ project }) => pluginFiles(project),
    'plugins.load': ({ project, module }) => loadPlugins(context, { scope: session.scope(project), module }, quietJob),
    'plugins.create': ({ project, name }) => createPlugin(context, session.scope(project), name, quietJob.signal),
    'plugins.call': ({ project, ...call }) => {
      const output: string[] = [];
      const log: Log = (_, lines) => {
        for (const line of [lines].flat()) {
          if (output.length < mostOutputLines) output.push(line.slice(0, limits.logLineLength));
          else output[mostOutputLines] = '… (further lines were dropped)';
        }
      };
      return callPlugin(context, { scope: session.scope(project), ...call }, { ...quietJob, log }).then(
        (result) => ({ json: JSON.stringify(result, null, 2), output }),
        (error) => ({ json: '', output, failure: toFailure(error) }),
      );
    },

    'scripts.list': ({ project }) => listRunnables(project),
    'scripts.run': ({ project, ...runnable }) =>
      session.run({ kind: 'script', project, detail: runnable.name }, runRunnable, {
        scope: session.scope(project),
        ...runnable,
        onInput: (input) => session.scriptInputs.set(project, input),
      }),
    'terminal.open': ({ project }) => openTerminal(context.host, session.scope(project)),
    'shims.status': () => whenPathIsKnown(() => shimStatus(context)),
    'shims.install': async ({ force }) => whenPathIsKnown(() => installShims(context, { force })),
    'shims.uninstall': () => uninstallShims(context),
  };
}
