import type { Hook } from '../../../shared/contract/tasks';
import { HaftError } from '../../../shared/errors';
import { maskSecrets } from '../../../shared/secrets';
import type { Context } from '../project/context';
import type { Scope } from '../project/scope';
import type { Job } from '../system/job';
import { runProcess } from '../system/process';
import { toolchainEnvironment } from '../toolchain/environment';

export function logSkippedHooks({ log }: Job, hooks: readonly Hook[]): void {
  for (const { library, command } of hooks) log('warning', `Skipped the script of ${library}: ${maskSecrets(command)}`);
}

/** Runs a shell hook that the user has allowed, with the project's toolchain. */
export async function runHook(
  { host }: Context,
  scope: Scope,
  { library, command, folder }: Hook,
  { log, signal }: Job,
): Promise<void> {
  await host.envReady;
  log('step', `Running the script of ${library}: ${maskSecrets(command)}`);
  const env = toolchainEnvironment(host, scope);
  const status = await runProcess(
    host,
    { program: command, args: [], cwd: folder, env, shell: true },
    { signal, onLines: log },
  );
  if (status === 0) return;
  const message = `The script of ${library} failed with exit code ${status}: ${maskSecrets(command)}`;
  throw new HaftError(
    'hook-failed',
    message,
    'Its output is in the log. Mend the cause and try again, or skip scripts (--ignore-scripts).',
  );
}
