import type { Advice } from '../../../../shared/contract/builds';
import type { Failure } from '../../../../shared/errors';
import type { BuildRequest } from '../../formats/description';
import { pinsOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { recentBuilds } from '../results/history';
import type { BuildOutput } from '../results/output';
import { failedBuild } from './failed-build';
import { adviceFor, adviceForRun, doubtAbout } from './rules';

/** Why a build of the project as it is, or its program, has failed, where Haft can know. */
export function explainFailure(
  context: Context,
  scope: Scope,
  request: BuildRequest,
  { output, failure, isRun }: { output: BuildOutput; failure?: Failure; isRun: boolean },
): Advice | undefined {
  const { problems } = output.reader;
  const failed = failedBuild(context, scope, request, pinsOf(scope), { problems, log: output.lines(), failure });
  if (isRun) return adviceForRun(failed);
  const hasBuilt = recentBuilds(scope).some(({ state, isRunFailure }) => state === 'succeeded' || isRunFailure);
  return adviceFor(failed) ?? (hasBuilt ? undefined : doubtAbout(failed));
}
