import { describe } from '../formats';
import type { Description } from '../formats/description';
import { readingOf } from '../graph/pins/reading';
import { classPathsOf, type ResolvedSection } from '../project/arguments/resolve';
import { isCommand } from '../project/arguments/sections';
import { isDescription, targetOf, withoutEffects } from '../project/arguments/target';
import type { Scope } from '../project/scope';
import { type CompileOptions, compileSections } from '../server/compile';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import { fromRoot } from '../system/shown-path';
import { type BuildRequest, sectionsOf } from './choice/targets';
import { frameworkOf, withTarget } from './frameworks/frameworks';
import { runFramework } from './frameworks/run-framework';
import { prepareHxcpp, prepareLime } from './frameworks/source-tools';
import { downloadForBuild, warnOfPins } from './needs';

/** A request with all that it needs on this machine. */
export interface PreparedBuild {
  /** With its version settled. */
  scope: Scope;
  request: BuildRequest;
  description: Description;
  /** None for Lime and Flow. */
  sections: ResolvedSection[];
}

export interface BuildOptions extends CompileOptions {
  action?: 'build' | 'clean' | 'update';
  /** The section that is run afterwards. If the interpreter runs it, the build only checks it. */
  toRun?: ResolvedSection;
  /** Told where the names of files in the coming output count from. */
  onFolders?(folders: string[]): void;
}

export async function prepareBuild(
  context: Context,
  unsettled: Scope,
  request: BuildRequest,
  job: Job,
): Promise<PreparedBuild> {
  const sections = frameworkOf(request.file) ? undefined : sectionsOf(unsettled, request);
  const scope = await downloadForBuild(context, unsettled, sections, job);
  await context.host.envReady;
  const description = describe(
    { ...readingOf(scope, context.host.platform), scope },
    withTarget(context.host, scope, request),
  );
  warnOfPins(scope, description, job);
  if (description.kind === 'lime') await prepareLime(context, scope, job);
  if (description.libraries.some(({ name, isImplied }) => isImplied && name === 'hxcpp'))
    await prepareHxcpp(context, scope, job);
  return { scope, request, description, sections: sections ?? [] };
}

export const foldersOf = (section: ResolvedSection): string[] => [
  section.cwd,
  ...classPathsOf(section)
    .map(({ path }) => path)
    .reverse(),
];

/** Whether it has code to compile, and neither a target nor a description to write. */
export const onlyChecks = ({ sections }: PreparedBuild): boolean =>
  sections.some(({ options }) => !options.every(isCommand)) &&
  sections.every(
    (section) =>
      !section.unread &&
      !section.options.some(isDescription) &&
      (!targetOf(section).platform || section.options.some(({ text }) => text === '--no-output')),
  );

/** Builds, stopping at the first section that fails, and gives the exit code. */
export async function runBuild(context: Context, build: PreparedBuild, job: Job, options: BuildOptions = {}) {
  const { scope, request, sections } = build;
  const { action = 'build', toRun, onFolders } = options;
  const verb = { build: 'Building', clean: 'Cleaning', update: 'Updating' }[action];
  const what = fromRoot(scope.folder, request.file) + (request.target ? ` (${request.target})` : '');
  const where = request.cwd === scope.folder ? '' : ` in ${fromRoot(scope.folder, request.cwd)}`;
  job.log('step', `${verb} ${what}${where} with Haxe ${scope.version}`);
  const onSections = (next: readonly ResolvedSection[]) => onFolders?.(next.flatMap(foldersOf));
  const compileOptions = { ...options, onSections };
  if (sections.length === 0 || action !== 'build') {
    onFolders?.([request.cwd]);
    return runFramework(context, build, action, job, compileOptions);
  }
  const runsLater = (section: ResolvedSection) => section === toRun && targetOf(section).platform === 'interp';
  const compiled = sections.map((section) => (runsLater(section) ? withoutEffects(section) : section));
  return compileSections(context, scope, compiled, job, compileOptions);
}
