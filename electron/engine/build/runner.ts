import { relative, resolve } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { downloadAll } from '../libraries/download-all';
import { hxmlFilesIn } from '../project/build-files';
import type { Context } from '../project/context';
import { type ResolvedSection, resolveArguments } from '../project/resolve';
import type { Scope } from '../project/scope';
import { type Job, logFailure } from '../system/job';
import { runProcess } from '../system/process';
import { compilerCommand } from '../toolchain/compiler';

export interface BuildRequest {
  /** Relative to the project's folder, or absolute. */
  file: string;
  stdin?: 'inherit';
  /** Called once the downloads are over. */
  onCompile?(): void;
}

export function defaultBuildFile(folder: string): string {
  const [file] = hxmlFilesIn(folder);
  if (file) return file;
  throw new HaftError(
    'no-build-file',
    `${folder} has no hxml file to build.`,
    'Add a build.hxml there, or name the file to build.',
  );
}

/** Downloads the toolchain and the libraries that these sections use, and gives the scope with its version settled. */
export async function downloadForBuild(
  context: Context,
  scope: Scope,
  sections: ResolvedSection[],
  job: Job,
): Promise<Scope> {
  const report = await downloadAll(context, scope, job, { libraries: sections.flatMap(({ libraries }) => libraries) });
  if (report.downloaded.length > 0) job.log('step', `Downloaded ${listWords(report.downloaded)}.`);
  // Most builds never use Neko, so going without it is only worth a warning.
  const [fatal, ...others] = report.failures.filter(({ part }) => part !== 'neko');
  if (!fatal) for (const failure of report.failures) logFailure(job.log, failure, 'warning');
  for (const failure of others) logFailure(job.log, failure);
  if (fatal) throw HaftError.from(fatal);
  return report.scope;
}

/** Builds an hxml file from the project's folder, stopping at the first section that fails. It gives the exit code. */
export async function runBuild(context: Context, unsettled: Scope, request: BuildRequest, job: Job): Promise<number> {
  const { host } = context;
  const file = resolve(unsettled.folder, request.file);
  if (!file.endsWith('.hxml'))
    throw new HaftError('no-build-file', `${file} is not an hxml file.`, 'Name a file that ends in .hxml.');
  const sections = resolveArguments(unsettled, [file], unsettled.folder);
  if (sections.length === 0)
    throw new HaftError('empty-build', `${file} has nothing to build.`, 'Add a main class and a target to it.');
  const scope = await downloadForBuild(context, unsettled, sections, job);
  await host.envReady;
  request.onCompile?.();
  job.log('step', `Building ${relative(scope.folder, file)} with Haxe ${scope.version}`);
  for (const section of sections) {
    const command = await compilerCommand(host, scope, section, job.signal);
    const status = await runProcess(host, command, { signal: job.signal, stdin: request.stdin, onLines: job.log });
    if (status !== 0) return status;
  }
  return 0;
}
