import { HaftError, toFailure } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { downloadAll } from '../libraries/download/download-all';
import { classPathsOf, type ResolvedSection } from '../project/arguments/resolve';
import { defines, targetOf, withoutEffects } from '../project/arguments/target';
import type { Context } from '../project/context';
import type { Scope } from '../project/scope/scope';
import { type CompileOptions, compileSections } from '../server/compile';
import { type Job, logFailure } from '../system/job';
import { runProcess } from '../system/process';
import { fromRoot } from '../system/shown-path';
import { type BuildRequest, sectionsOf } from './choice/targets';
import { ensureCompletionFile, frameworkCommand, frameworkOf } from './frameworks/frameworks';
import { prepareHxcpp } from './frameworks/hxcpp';

/** A request with all that it needs on this machine. */
export interface PreparedBuild {
  /** With its version settled. */
  scope: Scope;
  request: BuildRequest;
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

/** Downloads the toolchain and the libraries that these sections use, or without sections all of them. */
export async function downloadForBuild(
  context: Context,
  scope: Scope,
  sections: ResolvedSection[] | undefined,
  job: Job,
): Promise<Scope> {
  // These targets call their support library through haxelib, with or without a -lib line.
  const support = (section: ResolvedSection) => `hx${targetOf(section).platform?.replace('jvm', 'java')}`;
  const libraries = sections?.flatMap((section) => [...section.libraries, support(section)]);
  const report = await downloadAll(context, scope, job, { libraries });
  if (report.downloaded.length > 0) job.log('step', `Ready after ${count(report.downloaded.length, 'download')}`);
  // Most builds never use Neko, so going without it is only worth a warning.
  const [fatal, ...others] = report.failures.filter(({ part }) => part !== 'neko');
  if (!fatal) for (const failure of report.failures) logFailure(job.log, failure, 'warning');
  for (const failure of others) logFailure(job.log, failure);
  if (fatal) throw HaftError.from(fatal);
  return report.scope;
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
  const usesCpp = sections
    ? sections.some((section) => targetOf(section).platform === 'cpp' && !defines(section, 'no-compilation'))
    : /^(linux|mac|windows|android|ios|tvos|cpp)\b(?!.* -(neko|hl))/.test(request.target ?? '');
  if (usesCpp) await prepareHxcpp(context, scope, job);
  return { scope, request, sections: sections ?? [] };
}

export const foldersOf = (section: ResolvedSection): string[] => [
  section.cwd,
  ...classPathsOf(section)
    .map(({ path }) => path)
    .reverse(),
];

async function runFramework(context: Context, { scope, request }: PreparedBuild, job: Job, options: BuildOptions) {
  const { action = 'build' } = options;
  const command = frameworkCommand(context.host, scope, request, action);
  options.onFolders?.([request.cwd]);
  // With no stdin, a prompt of theirs fails at once instead of waiting for ever.
  const status = await runProcess(context.host, command, { signal: job.signal, onLines: job.log });
  if (status !== 0 || action === 'clean') return status;
  await ensureCompletionFile(context, scope, request, job.signal).catch((error) => {
    if (job.signal.aborted) throw error;
    logFailure(job.log, toFailure(error), 'warning');
  });
  return 0;
}

/** Builds, stopping at the first section that fails, and gives the exit code. */
export async function runBuild(context: Context, build: PreparedBuild, job: Job, options: BuildOptions = {}) {
  const { scope, request, sections } = build;
  const { action = 'build', toRun, onFolders } = options;
  const verb = { build: 'Building', clean: 'Cleaning', update: 'Updating' }[action];
  const what = fromRoot(scope.folder, request.file) + (request.target ? ` (${request.target})` : '');
  const where = request.cwd === scope.folder ? '' : ` in ${fromRoot(scope.folder, request.cwd)}`;
  job.log('step', `${verb} ${what}${where} with Haxe ${scope.version}`);
  if (sections.length === 0 || action !== 'build') return runFramework(context, build, job, options);
  const runsLater = (section: ResolvedSection) => section === toRun && targetOf(section).platform === 'interp';
  const compiled = sections.map((section) => (runsLater(section) ? withoutEffects(section) : section));
  const onSections = (next: readonly ResolvedSection[]) => onFolders?.(next.flatMap(foldersOf));
  return compileSections(context, scope, compiled, job, { ...options, onSections });
}
