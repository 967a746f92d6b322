import { orElse, toFailure } from '../../../shared/errors';
import { maskSecrets } from '../../../shared/secrets';
import { lockFile } from '../project/lock-file';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { isFile } from '../system/paths';
import { emptySubmodules } from '../system/submodules';
import type { Examined, Observed } from './check';
import { checkHashLink } from './hashlink';
import { checkLock } from './lock';
import { checkCache, checkGit, checkShims } from './machine';
import { checkPins } from './pins';
import { checkSubmodules } from './submodules';
import { checkCompiler, checkNeko } from './toolchain';

/** A check that cannot be made is a finding too, and does not hide the others. */
async function examined(title: string, check: () => Observed | Promise<Observed>): Promise<Examined> {
  try {
    const { summary, findings } = await check();
    return {
      title,
      summary,
      findings: findings.map((finding) => ({ ...finding, message: maskSecrets(finding.message) })),
    };
  } catch (error) {
    const { message, hint = 'Try again.' } = toFailure(error);
    return { title, summary: '', findings: [{ id: title, severity: 'error', message, hint }] };
  }
}

function projectChecks(context: Context, openProject: () => Scope, job: Job): Promise<Examined>[] {
  try {
    const scope = openProject();
    return [
      examined('Compiler', () => checkCompiler(context, scope)),
      examined('Neko', () => checkNeko(context, scope)),
      examined('HashLink', () => checkHashLink(context, scope)),
      examined('Pins', () => checkPins(context, scope)),
      ...(emptySubmodules(scope.folder).length > 0
        ? [examined('Submodules', () => checkSubmodules(context, scope))]
        : []),
      ...(isFile(lockFile(scope.folder)) ? [examined('Lock', () => checkLock(context, scope, job))] : []),
    ];
  } catch (error) {
    return [examined('Project', () => Promise.reject(error))];
  }
}

/** Examines the machine, and a project if there is one. It changes nothing, and runs none of the project's code. */
export async function examine(context: Context, openProject: (() => Scope) | undefined, job: Job) {
  await context.host.envReady;
  const checks = await Promise.all([
    ...(openProject ? projectChecks(context, openProject, job) : []),
    examined('PATH', () => checkShims(context)),
    examined('Cache', () =>
      checkCache(
        context,
        job.signal,
        orElse(() => openProject?.(), undefined),
      ),
    ),
    examined('git', () => checkGit(context)),
  ]);
  job.signal.throwIfAborted();
  return checks;
}
