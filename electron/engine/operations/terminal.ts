import type { Runnable } from '../../../shared/contract/terminal';
import { HaftError } from '../../../shared/errors';
import { listRunnables } from '../graph/tools/scripts';
import type { Scope } from '../project/scope';
import { logFailure } from '../system/job';
import { runProcess } from '../system/process';
import { ProgramInput } from '../system/program-input';
import { toolchainEnvironment } from '../toolchain/environment';
import { haftScript } from '../toolchain/shim-scripts';
import type { Operation } from './context';
import { download } from './downloads';

export { listRunnables } from '../graph/tools/scripts';
export { installShims, shimStatus, uninstallShims } from '../shims/install';
export { toolchainEnvironment } from '../toolchain/environment';
export { openTerminal } from '../toolchain/open-terminal';

/** Runs one of a project's scripts, or a library's command, into the log. It gives the exit code. */
export const runRunnable: Operation<
  Omit<Runnable, 'detail'> & { scope: Scope; args: string[]; onInput(input: ProgramInput): void },
  number
> = async (context, input, job) => {
  const { host } = context;
  const { kind, name, args } = input;
  if (!listRunnables(input.scope.folder).some((known) => known.kind === kind && known.name === name))
    throw new HaftError('script-missing', `${name} is not a ${kind} of this project.`, 'Choose one from the list.');
  // Downloading here, and not in the child, gives progress bars and asks before running hooks.
  const { scope, failures } = await download(context, { scope: input.scope }, job);
  for (const failure of failures) logFailure(job.log, failure, 'warning');
  await host.envReady;
  job.log('step', `Running ${[name, ...args].join(' ')}`);
  const command = {
    program: host.runtime.executable,
    args: [haftScript(host), ...(kind === 'library' ? ['haxelib', 'run'] : []), name, ...args],
    cwd: scope.folder,
    env: { ...toolchainEnvironment(host, scope), ELECTRON_RUN_AS_NODE: '1' },
  };
  const typed = new ProgramInput();
  input.onInput(typed);
  const options = { signal: job.signal, stdin: typed.connect, showsPrompts: true, onLines: job.log };
  const exitCode = await runProcess(host, command, options).catch((error) => {
    if (job.signal.aborted) job.log('warning', `${name} was stopped`);
    throw error;
  });
  if (exitCode === 0) job.log('success', `${name} finished`);
  else job.log('failure', `${name} failed (exit code ${exitCode})`);
  return exitCode;
};
