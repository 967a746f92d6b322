import { readFileSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { defineFlags } from '../../../../shared/hxml';
import type { ChosenBuild } from '../../build/order';
import { runsOutputOf, withCommands } from '../../build/run/own-commands';
import { programOfSection } from '../../build/run/program';
import type { PreparedBuild } from '../../build/sections';
import { sectionsOf } from '../../build/sections';
import type { TrialRun } from '../../build/trials/try-build';
import { targetNames } from '../../formats/hxml';
import { readingOf } from '../../graph/pins/reading';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { classPathsOf } from '../../project/arguments/resolve';
import { cppProgramOf, defines, targetOf } from '../../project/arguments/target';
import type { Option } from '../../project/arguments/tokens';
import { meaningOf } from '../../project/arguments/tokens';
import type { Scope } from '../../project/scope';
import type { Host } from '../../system/host';
import { executableName } from '../../system/host';
import { isFile, isFolder, isInside, namesIn, realPath } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { resolveDeferred } from '../../toolchain/compiler';
import type { Contents } from '../zip';
import { filesBelow } from '../zip';
import { siteContents } from './web';

/** What a release build has made. */
export interface Product {
  target: string;
  contents: Contents;
  /** The folder that the top of the zip stands for. */
  root: string;
  /** Those of the code that was compiled in. */
  classPaths: string[];
}

const debugDefine = /^(debug|fdb|(js[-_])?source[-_]map([-_]content)?|HXCPP_DEBUG(GER|_LINK)?)(=|$)/;
const isForDebugging = (option: Option) =>
  /^--?debug$/.test(option.text) || (defineFlags.has(option.text) && debugDefine.test(meaningOf(option)));

/** Without debug information and source maps, and without the commands that would start the program. */
export function releaseSections(scope: Scope, request: ChosenBuild): ResolvedSection[] {
  const all = sectionsOf(scope, { ...request, debug: false });
  return all
    .map((section) => withCommands(section, (command) => !all.some((own) => runsOutputOf(command, own))))
    .map((section) => ({ ...section, options: section.options.filter((option) => !isForDebugging(option)) }))
    .filter(({ options, run, unread }) => options.length + run.length > 0 || unread);
}

/** The program that Run would start, else the first. */
export function sectionToShip({ request, sections }: PreparedBuild): ResolvedSection {
  const preferred = Math.max(0, targetNames(sections).indexOf((request as ChosenBuild).runTarget ?? ''));
  const section = [...sections.slice(preferred), ...sections].find(
    (own) => targetOf(own).output && !own.options.some(({ text }) => text === '--no-output'),
  );
  if (section) return section;
  const hint = 'Give it a target with an output, such as JavaScript, C++ or Neko.';
  throw new HaftError('nothing-to-export', `${request.file} makes no program for players.`, hint);
}

/** The files of a program that is not for a browser, from `root`. */
function programFiles(host: Host, section: ResolvedSection, since: number): { root: string; paths: string[] } {
  const { platform, output = '', main = '' } = targetOf(section);
  const stem = main.split('.').at(-1) ?? '';
  const isNew = (file: string) => isFile(file) && statSync(file).mtimeMs >= since;
  if (platform === 'php') return { root: output, paths: filesBelow(output) };
  if (platform === 'java') return { root: output, paths: [`${stem}.jar`] };
  if (platform === 'cs') return { root: join(output, 'bin'), paths: filesBelow(join(output, 'bin')) };
  if (platform === 'cpp') {
    const name = cppProgramOf(section);
    const program = [executableName(host, name), `${name}.exe`].find((own) => isFile(join(output, own))) ?? name;
    return {
      root: output,
      paths: [program, ...namesIn(output).filter((own) => /\.(dll|so|dylib|ndll|dso)$/.test(own))],
    };
  }
  if (output.endsWith('.c'))
    throw new HaftError('nothing-to-export', `${output} is C source, and no program.`, 'Export a .hl or a C++ target.');
  // What `nekotools boot` makes.
  const booted = platform === 'neko' ? [executableName(host, basename(output, '.n'))] : [];
  const root = dirname(output);
  return { root, paths: [basename(output), ...booted.filter((own) => isNew(join(root, own)))] };
}

/** A Heaps program that has not embedded its resources reads them from beside itself. */
function looseResources({ description }: PreparedBuild, section: ResolvedSection, program: string): Contents {
  if (!defines(section, 'heaps') || !readFileSync(program).includes('LocalFileSystem')) return new Map();
  const folders = description.inputs.filter((input) => isFolder(input) && isInside(section.cwd, input));
  return new Map(
    folders.flatMap((folder) =>
      filesBelow(folder).map((path) => [fromRoot(section.cwd, join(folder, path)), join(folder, path)]),
    ),
  );
}

/** Builds an hxml file afresh, and gives what players need of it, or else the exit code. */
export async function productOfHxml(
  trial: TrialRun,
  signal: AbortSignal,
  warn: (text: string) => void,
): Promise<Product | number> {
  const { context, build } = trial;
  const { host } = context;
  const { scope } = build;
  const section = sectionToShip(build);
  const { platform = '', output = '' } = targetOf(section);
  // The trial puts it back. Without it, an old program cannot pass for the new.
  if (isFile(output)) rmSync(realPath(output));
  const since = Date.now() - 2000;
  const status = await trial.compile(build, signal);
  if (status !== 0) return status;
  const classPaths = classPathsOf(await resolveDeferred(host, scope, section, signal)).map(({ path }) => path);
  const runtime = platform === 'cpp' && readingOf(scope, host.platform).folderOf('hxcpp');
  const about = { target: platform, classPaths: [...classPaths, ...(runtime ? [runtime] : [])] };
  const launch = { section, args: [], signal };
  const { site } =
    platform === 'js' && isFile(output) ? await programOfSection(context, { ...build, sections: [] }, launch) : {};
  if (site) return { ...about, ...siteContents(build, site, warn) };

  const { root, paths } = programFiles(host, section, since);
  const program = join(root, paths[0] ?? '');
  if (!isFile(program))
    throw new HaftError(
      'nothing-to-export',
      `The build of ${build.request.file} left no ${basename(program)}.`,
      'Check its main class and its --cmd lines.',
    );
  if (platform === 'hl') warn('Players need HashLink to run it. Add its files with `export.files` in a configuration.');
  const contents: Contents = new Map(paths.map((path) => [path, join(root, path)]));
  return { ...about, root, contents: new Map([...looseResources(build, section, program), ...contents]) };
}
