import { join } from 'node:path';
import type { Hook } from '../../../../shared/contract/tasks';
import { HaftError, toFailure } from '../../../../shared/errors';
import type { Pin } from '../../../../shared/pins/pin';
import { maskSecrets } from '../../../../shared/secrets';
import { withScriptChanges } from '../../cache/edits';
import { clearPendingHooks, hasPendingHooks, installKey, markHooksSkipped } from '../../cache/pending-hooks';
import { manifestOf, type PinStatus, type Place } from '../../graph/pins/pin-status';
import type { Scope } from '../../project/scope';
import { expandCommand } from '../../project/variables';
import type { Context } from '../../storage/context';
import type { Layout } from '../../storage/layout';
import type { Job } from '../../system/job';
import { runProcess } from '../../system/process';
import { toolchainEnvironment } from '../../toolchain/environment';
import { isUnderWay, scriptKey, withUnderWay } from './running-scripts';

const expanded = (scope: Place, { command, location }: Hook, origin: string) =>
  expandCommand(scope, command, origin, { CWD: scope.folder, ...(location && { DOWNLOAD_LOCATION: location }) });

export function hookOf(
  scope: Place,
  library: string,
  command: string,
  file: string,
  locals: { DOWNLOAD_LOCATION?: string } = {},
): Hook {
  const hook = { library, command, folder: scope.folder, location: locals.DOWNLOAD_LOCATION };
  // An unknown variable is reported before anything is changed.
  expanded(scope, hook, file);
  return hook;
}

export function hooksOfPin(scope: Place, pin: Pin, file: string): Hook[] {
  const commands = [...pin.install.flatMap((step) => (step.kind === 'shell' ? step.command : [])), ...pin.postInstall];
  return commands.map((command) => hookOf(scope, pin.name, command, file));
}

/** Whether a library's scripts are still to run. An earlier script's own Haft may have seen to them, or be one of them. */
export const awaitsHooks = ({ host, layout }: Context, root: string): boolean =>
  hasPendingHooks(layout, root) && !isUnderWay(host.env, root);

/** Notes that a library's scripts have run, or have been declined. */
export const finishHooks = (layout: Layout, root: string, haveRun: boolean): void =>
  haveRun ? clearPendingHooks(layout, root) : markHooksSkipped(layout, root);

/** The scripts that a library went without, each with the root that marks them. */
export function skippedHooksOf(scope: Place, status: PinStatus): { root: string; hooks: Hook[] }[] {
  const { name, file, pin, root } = status;
  if (!pin || !root) return [];
  // A pin does not record its library's `postInstall`.
  const { postInstall, folder = '' } = manifestOf(status) ?? {};
  const onInstall = postInstall
    ? [hookOf(scope, name, postInstall, file, { DOWNLOAD_LOCATION: join(root, folder) })]
    : [];
  return [
    { root, hooks: hooksOfPin(scope, pin, file) },
    { root: installKey(scope, name), hooks: onInstall },
  ].filter((group) => hasPendingHooks(scope.layout, group.root));
}

export function logSkippedHooks({ log }: Job, hooks: readonly Hook[]): void {
  for (const { library, command } of hooks) log('warning', `Skipped the script of ${library}: ${maskSecrets(command)}`);
}

/**
 * Runs a shell hook that the user has allowed, with the project's toolchain. `held` names what a Haft that the hook
 * starts must neither begin again nor wait for: first the folder of its library, then the locks that are held around it.
 */
export async function runHook(
  { host, layout }: Context,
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
  const program = expanded(scope, hook, `The script of ${library}`);
  const run = () =>
    runProcess(host, { program, args: [], cwd: folder, env, shell: true }, { signal, onLines: log }).catch((error) => {
      const failure = toFailure(error);
      throw HaftError.from({ ...failure, message: failure.message.replace(program, () => maskSecrets(command)) });
    });
  const status = await withScriptChanges(layout, held[0], run);
  if (status === 0) return;
  const message = `The script of ${library} failed with exit code ${status}: ${maskSecrets(command)}`;
  throw new HaftError(
    'hook-failed',
    message,
    'Its output is in the log. Mend the cause and try again, or skip scripts (--ignore-scripts).',
  );
}
