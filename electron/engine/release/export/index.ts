import { existsSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import picomatch from 'picomatch';
import type { Exported } from '../../../../shared/contract/release';
import { HaftError } from '../../../../shared/errors';
import { count } from '../../../../shared/format';
import { projectFileName } from '../../../../shared/project-file';
import { downloadForBuild } from '../../build/needs';
import type { ChosenBuild } from '../../build/order';
import { withVariables } from '../../build/order';
import { reportProblems } from '../../build/report-problems';
import type { PreparedBuild } from '../../build/sections';
import { sectionsOf } from '../../build/sections';
import type { TrialRequest, TrialRun } from '../../build/trials/try-build';
import { firstError, tryBuild } from '../../build/trials/try-build';
import { formatOf, toolOf } from '../../formats';
import { requirePatches } from '../../graph/pins/patches';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { targetOf } from '../../project/arguments/target';
import type { Scope } from '../../project/scope';
import { ProjectState } from '../../project/state';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { isFile, isInside } from '../../system/paths';
import { runProcess } from '../../system/process';
import { fromRoot } from '../../system/shown-path';
import { shellCommand } from '../../toolchain/shell-command';
import { secretIn } from '../secrets';
import type { Contents } from '../zip';
import { filesBelow, listOf, matcherOf, requireZipPlace, writeZip } from '../zip';
import type { Product } from './hxml';
import { productOfHxml, releaseSections, sectionToShip } from './hxml';
import { licencesOf } from './licences';
import { limeRelease, productOfLime } from './lime';

export interface ExportOrder {
  scope: Scope;
  request: ChosenBuild;
  /** By default the project's name and the target's, in its root. */
  out?: string;
  wrap?: TrialRequest['wrap'];
}

async function runBefore(given: Context, { scope: plain, request }: ExportOrder, job: Job): Promise<void> {
  const line = request.export?.before;
  if (!line) return;
  const [context, unsettled] = await withVariables(given, plain, request);
  const scope = await downloadForBuild(context, unsettled, [], job);
  job.log('step', `Running ${line}`);
  const command = shellCommand(context.host, scope, scope.folder, line);
  const status = await runProcess(context.host, command, { signal: job.signal, onLines: job.log });
  if (status !== 0)
    throw new HaftError(
      'export-failed',
      `\`${line}\` ended with exit code ${status}, so nothing was exported.`,
      `Mend that step, or \`export.before\` in ${projectFileName}.`,
    );
}

/** A file beside the page keeps its place there. Any other has its path from the project's root. */
function addedFiles(project: string, { root }: Product, patterns: readonly string[]): Contents {
  const contents: Contents = new Map();
  for (const pattern of patterns.map((own) => own.replaceAll('\\', '/'))) {
    const named = resolve(project, pattern);
    const base = existsSync(named) ? named : resolve(project, picomatch.scan(pattern).base);
    const matches = base === named ? () => true : matcherOf([pattern]);
    const below = () => filesBelow(base).map((path) => join(base, path));
    const files = isFile(named) ? [named] : below().filter((file) => matches(fromRoot(project, file)));
    if (files.length === 0 || !isInside(project, base))
      throw new HaftError(
        'no-file',
        `${pattern} matches no file in ${project}.`,
        `Correct \`export.files\` in ${projectFileName}.`,
      );
    for (const file of files) {
      const secret = file !== named && secretIn(file);
      if (secret)
        throw new HaftError(
          'secret',
          `${fromRoot(project, file)} ${secret}.`,
          'Move it away, or if players may have it, name it by itself in `export.files`.',
        );
      contents.set(fromRoot(isInside(root, file) ? root : project, file), file);
    }
  }
  return contents;
}

/** With one target chosen, the file's other outputs are whatever an earlier build has left. */
function requireFresh({ scope, request, sections }: PreparedBuild, { contents }: Product): void {
  const outputsOf = (all: ResolvedSection[]) => all.flatMap((section) => targetOf(section).output ?? []);
  const others = outputsOf(sectionsOf(scope, { ...request, target: undefined })).filter(
    (path) => !outputsOf(sections).includes(path),
  );
  const stale = [...contents.values()].find((source) => others.some((path) => path === source));
  if (typeof stale !== 'string') return;
  throw new HaftError(
    'export-failed',
    `The page also loads ${fromRoot(scope.folder, stale)}, which another target of ${fromRoot(scope.folder, request.file)} builds.`,
    'Export all its targets: choose none.',
  );
}

/** Makes the zip for players from a fresh release build. The project's own output stays as it is. */
export async function exportBuild(context: Context, order: ExportOrder, job: Job): Promise<Exported> {
  const { scope, out, wrap } = order;
  const tool = toolOf(order.request.file);
  if (order.request.command || (tool && formatOf(order.request.file)?.kind !== 'lime'))
    throw new HaftError(
      'nothing-to-export',
      `Haft cannot tell what ${order.request.command ?? order.request.file} makes.`,
      'Export an hxml file or a Lime project.',
    );
  if (out) requireZipPlace(out, true);
  requirePatches(scope);
  await context.host.envReady;
  const request = tool ? limeRelease(context.host, order.request) : { ...order.request, debug: false };
  await runBefore(context, order, job);
  const warnings = new Set<string>();
  const warn = (text: string) => void warnings.add(text);
  let exported: Exported | undefined;
  const perform = async (trial: TrialRun) => {
    job.report?.('Making a release build');
    const product = await (tool ? productOfLime : productOfHxml)(trial, job.signal, warn);
    if (typeof product === 'number') return product;
    const { target, classPaths } = product;
    if (!tool) requireFresh(trial.build, product);
    const name = `${basename(scope.folder)}-${request.configuration ?? target}.zip`.replace(/[\\/:*?"<>|]/g, '-');
    const file = out ?? requireZipPlace(join(scope.folder, name), false);
    const contents = new Map([
      ...licencesOf(context.host, trial.build.scope, classPaths, warn),
      ...addedFiles(scope.folder, product, request.export?.files ?? []),
      ...product.contents,
    ]);
    for (const [path, source] of contents) if (source === file) contents.delete(path);
    job.report?.(`Packing ${count(contents.size, 'file')}`);
    await writeZip(context.host, contents, file, job.signal);
    const isForWeb = contents.has('index.html');
    exported = { file, bytes: statSync(file).size, target, isForWeb, files: listOf(contents), warnings: [...warnings] };
    return 0;
  };
  const sections = tool ? undefined : (onTrial: Scope) => releaseSections(onTrial, request);
  // A page finds its script, and a macro its other files, only where the build file puts them.
  const staysInPlace = (build: PreparedBuild) => !tool && targetOf(sectionToShip(build)).platform === 'js';
  const state = new ProjectState(scope.folder);
  const verdict = await tryBuild(context, { scope, state, request, wrap, sections, staysInPlace, perform }, job);
  reportProblems(context, request, 'release build', verdict.problems);
  if (exported && !verdict.failure) return exported;
  const [first = '', ...rest] = firstError(verdict)?.message.split('\n') ?? [];
  const cause = first.startsWith('It ended with') ? (rest.at(-1) ?? first) : first;
  throw HaftError.from(
    verdict.failure ?? {
      code: 'export-failed',
      message: `The release build of ${fromRoot(scope.folder, request.file)} failed: ${cause}`,
      hint: 'Mend the errors in the log. Nothing was exported.',
    },
  );
}
