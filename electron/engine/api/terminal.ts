import type { HandlersOf } from '../../../shared/contract/call';
import type { Runnable, terminalCalls } from '../../../shared/contract/terminal';
import { HaftError } from '../../../shared/errors';
import { listRunnables } from '../graph/tools/scripts';
import { downloadAll } from '../install/download-all';
import { installShims, shimStatus, uninstallShims } from '../shims/install';
import { type Job, logFailure } from '../system/job';
import { runProcess } from '../system/process';
import { toolchainEnvironment } from '../toolchain/environment';
import { openTerminal } from '../toolchain/open-terminal';
import { haftScript } from '../toolchain/shim-scripts';
import type { Session } from './session';

export function terminalHandlers(session: Session): HandlersOf<typeof terminalCalls> {
  const { context } = session;
  const { host } = context;
  const running = new Map<string, AbortController>();
  const whenPathIsKnown = async <Result>(work: () => Result) => {
    await host.envReady;
    return work();
  };

  async function run(project: string, { kind, name }: Omit<Runnable, 'detail'>, args: string[], job: Job) {
    if (!listRunnables(project).some((known) => known.kind === kind && known.name === name))
      throw new HaftError('script-missing', `${name} is not a ${kind} of this project.`, 'Choose one from the list.');
    // Downloading here, and not in the child, gives progress bars and asks before running hooks.
    const { scope, failures } = await downloadAll(context, session.scope(project), job);
    for (const failure of failures) logFailure(job.log, failure, 'warning');
    await host.envReady;
    job.log('step', `Running ${[name, ...args].join(' ')}`);
    const command = {
      program: host.runtime.executable,
      args: [haftScript(host), ...(kind === 'library' ? ['haxelib', 'run'] : []), name, ...args],
      cwd: project,
      env: { ...toolchainEnvironment(host, scope), ELECTRON_RUN_AS_NODE: '1' },
    };
    const exitCode = await runProcess(host, command, { signal: job.signal, onLines: job.log }).catch((error) => {
      if (job.signal.aborted) job.log('warning', `${name} was stopped`);
      throw error;
    });
    if (exitCode === 0) job.log('success', `${name} finished`);
    else job.log('failure', `${name} failed (exit code ${exitCode})`);
    return exitCode;
  }

  return {
    'scripts.list': ({ project }) => listRunnables(project),
    'scripts.stop': ({ project }) => running.get(project)?.abort(),
    'scripts.run': ({ project, args, ...runnable }) => {
      if (running.has(project)) throw new HaftError('busy', 'A script of this project is running.', 'Stop it first.');
      const controller = new AbortController();
      running.set(project, controller);
      return session
        .job(project, (job) => run(project, runnable, args, job), controller)
        .finally(() => running.delete(project));
    },
    'terminal.open': ({ project }) => openTerminal(host, session.scope(project)),
    'shims.status': () => whenPathIsKnown(() => shimStatus(context)),
    'shims.install': async ({ force }) => whenPathIsKnown(() => installShims(context, { force })),
    'shims.uninstall': () => uninstallShims(context),
  };
}
