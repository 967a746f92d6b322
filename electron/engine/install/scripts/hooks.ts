import type { Hook } from '../../../../shared/contract/tasks';
import { HaftError, toFailure } from '../../../../shared/errors';
import { maskSecrets } from '../../../../shared/secrets';
import { withScriptChanges } from '../../cache/integrity';
import type { ProjectFolder, Scope } from '../../project/scope';
import { expandCommand } from '../../project/variables';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { runProcess } from '../../system/process';
import { toolchainEnvironment } from '../../toolchain/environment';
import { isUnderWay, scriptKey, withUnderWay } from './under-way';

const expanded = (scope: ProjectFolder, { command, location }: Hook, origin: string) =>
  expandCommand(scope, command, origin, { CWD: scope.folder, ...(location && { DOWNLOAD_LOCATION: location }) });

export function hookOf(scope: ProjectFolder, library: string, command: string, file: string, location?: string): Hook {
  const hook = { library, command, folder: scope.folder, location };
  // An unknown variable is reported before anything is changed.
  expanded(scope, hook, file);
  return hook;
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
  const status = await (held[0] ? withScriptChanges({ layout, folder: held[0] }, run) : run());
  if (status === 0) return;
  const message = `The script of ${library} failed with exit code ${status}: ${maskSecrets(command)}`;
  throw new HaftError(
    'hook-failed',
    message,
    'Its output is in the log. Mend the cause and try again, or skip scripts (--ignore-scripts).',
  );
}
