import { describe } from '../formats';
import type { BuildRequest } from '../formats/description';
import { readingOf } from '../graph/pins/reading';
import type { ResolvedSection } from '../project/arguments/resolve';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { fromRoot } from '../system/shown-path';
import { driverFor } from './drivers';
import type { BuildOptions } from './drivers/driver';
import { prepareHxcpp } from './drivers/source-tools';
import { downloadForBuild, warnOfPins } from './needs';
import type { BuildOutput } from './results/output';
import type { PreparedBuild } from './sections';
import { foldersOf, withTarget } from './sections';

/** Downloads what a request needs, and readies its tools. */
export async function prepareBuild(
  context: Context,
  unsettled: Scope,
  request: BuildRequest,
  job: Job,
): Promise<PreparedBuild> {
  const { host } = context;
  const driver = driverFor(request.file);
  const sections = driver.sections(unsettled, request);
  const scope = await downloadForBuild(context, unsettled, sections, job);
  await host.envReady;
  const description = describe({ ...readingOf(scope, host.platform), scope }, withTarget(host, scope, request));
  const build = { scope, request, description, sections };
  warnOfPins(scope, description, job);
  await driver.prepare?.(context, build, job);
  if (description.libraries.some(({ name, isImplied }) => isImplied && name === 'hxcpp'))
    await prepareHxcpp(context, scope, job);
  return build;
}

/** Builds, stopping at the first section that fails, and gives the exit code. */
export function runBuild(
  context: Context,
  build: PreparedBuild,
  output: BuildOutput,
  signal: AbortSignal,
  options: BuildOptions = {},
) {
  const { scope, request } = build;
  const verb = { build: 'Building', clean: 'Cleaning', update: 'Updating' }[options.action ?? 'build'];
  const what = fromRoot(scope.folder, request.file) + (request.target ? ` (${request.target})` : '');
  const where = request.cwd === scope.folder ? '' : ` in ${fromRoot(scope.folder, request.cwd)}`;
  output.log('step', `${verb} ${what}${where} with Haxe ${scope.version}`);
  output.lookIn([request.cwd]);
  const onSections = (next: readonly ResolvedSection[]) => output.lookIn(next.flatMap(foldersOf));
  return driverFor(request.file).build(context, build, { signal, log: output.log }, { ...options, onSections });
}
