import { describe } from '../formats';
import type { BuildRequest } from '../formats/description';
import { impliedLibrary } from '../formats/hxml';
import { hiddenForkWarnings } from '../graph/pins/hidden-forks';
import { newDependencyWarnings } from '../graph/pins/new-dependencies';
import { strandedPatches } from '../graph/pins/patches';
import { readingOf } from '../graph/pins/reading';
import type { ResolvedSection } from '../project/arguments/resolve';
import { pinsOf } from '../project/pins';
import type { Scope } from '../project/scope';
import { trialFolderOf } from '../project/scope';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { logFailure } from '../system/job';
import { fromRoot } from '../system/shown-path';
import { driverFor } from './drivers';
import type { BuildOptions } from './drivers/driver';
import { prepareHxcpp } from './drivers/source-tools';
import { downloadForBuild, warnOfPins } from './needs';
import { describeSelection } from './order';
import type { BuildOutput } from './results/output';
import type { PreparedBuild } from './sections';
import { foldersOf, withTarget } from './sections';

/** Downloads what a request needs, and readies its tools. */
export async function prepareBuild(
  context: Context,
  unsettled: Scope,
  request: BuildRequest,
  job: Job,
  sections = driverFor(request).sections(unsettled, request),
): Promise<PreparedBuild> {
  const { host } = context;
  const driver = driverFor(request);
  const scope = await downloadForBuild(context, unsettled, sections, job);
  await host.envReady;
  const description = describe({ ...readingOf(scope, host.platform), scope }, withTarget(host, scope, request));
  const build = { scope, request, description, sections };
  warnOfPins(scope, description, job);
  const used = [
    ...new Set(
      sections.length > 0
        ? sections.flatMap(({ libraries }) => libraries)
        : description.libraries.map(({ name }) => name),
    ),
  ];
  if (used.length > 1)
    for (const warning of hiddenForkWarnings(pinsOf(scope), used)) logFailure(job.log, warning, 'warning');
  for (const warning of newDependencyWarnings(scope, used)) logFailure(job.log, warning, 'warning');
  // A trial's pins and patches are a plan's, which has merged them.
  if (!trialFolderOf(scope))
    for (const warning of strandedPatches(scope, used)) logFailure(job.log, warning, 'warning');
  await driver.prepare?.(context, build, job);
  const needsHxcpp =
    sections.length > 0 && !sections.some(({ unread }) => unread)
      ? sections.some((section) => impliedLibrary(section) === 'hxcpp')
      : description.libraries.some(({ name, isImplied }) => isImplied && name === 'hxcpp');
  if (needsHxcpp) await prepareHxcpp(context, scope, job);
  return build;
}

/** Builds, stopping at the first section that fails, and gives the exit code. With `checksIn`, a scratch folder, it only checks types. */
export function runBuild(
  context: Context,
  build: PreparedBuild,
  output: BuildOutput,
  signal: AbortSignal,
  { checksIn, ...options }: BuildOptions & { checksIn?: string } = {},
) {
  const { scope, request } = build;
  const verb = { build: checksIn ? 'Checking' : 'Building', clean: 'Cleaning', update: 'Updating' }[
    options.action ?? 'build'
  ];
  // Where a trial sends its output is no choice of the user's.
  const extra = request.extra?.filter((word) => !word.includes(scope.layout.trials));
  const { what, flags } = describeSelection(scope.folder, { ...request, extra });
  const where = request.cwd === scope.folder ? '' : ` in ${fromRoot(scope.folder, request.cwd)}`;
  output.log('step', `${verb} ${what}${where} with ${[`Haxe ${scope.version}`, ...flags].join(', ')}`);
  output.lookIn([request.cwd]);
  const onSections = (next: readonly ResolvedSection[]) => output.lookIn(next.flatMap(foldersOf));
  const driver = driverFor(request);
  const job = { signal, log: output.log };
  return checksIn && driver.check
    ? driver.check(context, build, job, { onSections, folder: checksIn })
    : driver.build(context, build, job, { ...options, onSections });
}
