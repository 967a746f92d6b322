import type { Hook } from '../../../../shared/contract/tasks';
import { HaftError } from '../../../../shared/errors';
import type { Pin } from '../../../../shared/pins/pin';
import { maskSecrets } from '../../../../shared/secrets';
import type { Context } from '../../project/context';
import type { Layout } from '../../project/layout';
import type { Scope } from '../../project/scope/scope';
import { expandCommand } from '../../project/scope/variables';
import type { Job } from '../../system/job';
import { runProcess } from '../../system/process';
import { toolchainEnvironment } from '../../toolchain/environment';
import { recordScriptChanges } from '../cache/integrity';
import type { Place } from '../pins/pin-status';
import { clearPendingHooks, hasPendingHooks } from './pending-hooks';
import { isUnderWay, scriptKey, withUnderWay } from './running-scripts';

export function hookOf(
  scope: Place,
  library: string,
  written: string,
  file: string,
  locals: Record<string, string> = {},
): Hook {
  const command = expandCommand(scope, written, file, { CWD: scope.folder, ...locals });
  return { library, command, folder: scope.folder };
}

export function hooksOfPin(scope: Place, pin: Pin, file: string): Hook[] {
  const commands = [...pin.install.flatMap((step) => (step.kind === 'shell' ? step.command : [])), ...pin.postInstall];
  return commands.map((command) => hookOf(scope, pin.name, command, file));
}

/** Whether a library's scripts are still to run. An earlier script's own Haft may have seen to them, or be one of them. */
export const awaitsHooks = ({ host, layout }: Context, root: string): boolean =>
  hasPendingHooks(layout, root) && !isUnderWay(host.env, root);

/** Notes that a library's scripts have run, or have been declined. */
export async function finishHooks(layout: Layout, root: string, haveRun: boolean): Promise<void> {
  if (haveRun) await recordScriptChanges(layout, root);
  clearPendingHooks(layout, root);
}

export function logSkippedHooks({ log }: Job, hooks: readonly Hook[]): void {
  for (const { library, command } of hooks) log('warning', `Skipped the script of ${library}: ${maskSecrets(command)}`);
}

/**
 * Runs a shell hook that the user has allowed, with the project's toolchain. `held` names what a Haft that the hook
 * starts must neither begin again nor wait for: the folder of its library, and the locks that are held around it.
 */
export async function runHook(
  { host }: Context,
  scope: Scope,
  hook: Hook,
  { log, signal }: Job,
  held: readonly (string | undefined)[] = [],
): Promise<void> {
  const { library, command, folder } = hook;
  if (isUnderWay(host.env, scriptKey(hook))) return;
  await host.envReady;
  log('step', `Running the script of ${library}: ${maskSecrets(command)}`);
  const env = withUnderWay(toolchainEnvironment(host, scope), [scriptKey(hook), ...held.flatMap((key) => key ?? [])]);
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
