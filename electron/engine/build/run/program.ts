import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { isCommand } from '../../project/arguments/sections';
import {
  cppProgramOf,
  definedValue,
  defines,
  isDebugFlag,
  isInterpretFlag,
  isMain,
  type Target,
  targetOf,
} from '../../project/arguments/target';
import { meaningOf } from '../../project/arguments/tokens';
import type { Context } from '../../storage/context';
import { findProgram } from '../../system/find-program';
import { executableName } from '../../system/host';
import { ancestors, isFile, isInside, isReallyInside } from '../../system/paths';
import type { Command } from '../../system/spawn';
import { compilerCommand } from '../../toolchain/compiler';
import { toolchainEnvironment } from '../../toolchain/environment';
import { shellCommand } from '../../toolchain/shell-command';
import type { PreparedBuild } from '../sections';
import { hashLinkRuntime } from './hashlink';
import { runsOutputOf } from './own-commands';
import type { PreviewSite } from './preview';

export type Program = { name: string; command: Command; site?: undefined } | { site: PreviewSite };

/** The name of the program within a section's output folder. Defines can change it. */
function entryOf(section: ResolvedSection): string {
  const { platform, main = '' } = targetOf(section);
  if (platform === 'cpp') return cppProgramOf(section);
  if (platform === 'php') return definedValue(section, 'php-front') || 'index.php';
  return `${main.split('.').at(-1)}${section.options.some(isDebugFlag) ? '-Debug' : ''}`;
}

/** For each platform: the programs that can run it, and the arguments that name its output. */
const runtimes: Record<string, [programs: string[], args: (output: string, main: string) => string[]]> = {
  neko: [['neko'], (output) => [output]],
  js: [['node'], (output) => [output]],
  hl: [['hl'], (output) => [output]],
  python: [['python3', 'python'], (output) => [output]],
  lua: [['lua', 'luajit'], (output) => [output]],
  php: [['php'], (output, main) => [join(output, main)]],
  jvm: [['java'], (output) => ['-jar', output]],
  java: [['java'], (output, main) => ['-jar', join(output, `${main}.jar`)]],
};

const canRun = ({ platform = '', output = '', main }: Target) =>
  platform === 'interp' ? Boolean(main) : platform === 'cpp' || (platform in runtimes && !output.endsWith('.c'));

/** The first section that makes something to run; the `preferred` one, if it does. */
export function sectionToRun({ request, sections }: PreparedBuild, preferred = 0): ResolvedSection | undefined {
  const section = [...sections.slice(preferred), ...sections].find((candidate) => canRun(targetOf(candidate)));
  if (section || sections.length === 0) return section;
  throw new HaftError(
    'nothing-to-run',
    `${request.file} makes nothing that Haft can run.`,
    'Give it a main class and a target such as JavaScript, Neko or --interp, or run it with a --cmd line.',
  );
}

/** JavaScript is for a browser unless it is built for Node, or has neither a page nor a use for one. */
function siteOf(project: string, section: ResolvedSection, script: string): PreviewSite | undefined {
  if (defines(section, 'nodejs') || section.libraries.includes('hxnodejs')) return undefined;
  const pageFolder = ancestors(dirname(script)).find(
    (folder) => isInside(project, folder) && isFile(join(folder, 'index.html')),
  );
  const usesPage = () => /\b(window|document)\.\w|\$global\.document/.test(readFileSync(script, 'latin1'));
  const root = pageFolder ?? dirname(script);
  const site = { root, script, isForeign: !isReallyInside(project, root), isHeaps: defines(section, 'heaps') };
  const startsNode = section.options.some((option) => isCommand(option) && /^node\b/.test(option.value ?? ''));
  return pageFolder || (!startsNode && isFile(script) && usesPage()) ? site : undefined;
}

function interpreted(section: ResolvedSection, main: string, args: readonly string[]): ResolvedSection {
  const options = section.options.filter((option) => !isInterpretFlag(option) && !isMain(option));
  return { ...section, options, run: ['--run', main, ...section.run.slice(2), ...args] };
}

/** The build's last step, if that is a `--cmd` which runs what a section has made. */
export function ownRunOf({ sections }: PreparedBuild, section: ResolvedSection | undefined) {
  const commands = sections.flatMap((own) => own.options.filter(isCommand).map((option) => ({ option, section: own })));
  const found =
    section && targetOf(section).output ? commands.findLast(({ option }) => runsOutputOf(option, section)) : undefined;
  // One that is followed by more work, or that an earlier `cd` has moved, has to stay where it is.
  const isLast =
    found === commands.at(-1) &&
    found?.section === sections.at(-1) &&
    !commands.some(({ option }) => /^cd\s[^&;]*$/.test(meaningOf(option)));
  return found && { ...found, isLast };
}

export interface Launch {
  /** The one that `sectionToRun` gave. */
  section?: ResolvedSection;
  args: readonly string[];
  signal: AbortSignal;
}

/** How to run what the compiler has built. */
export async function programOfSection(context: Context, build: PreparedBuild, launch: Launch): Promise<Program> {
  const { host } = context;
  const { scope } = build;
  const { section = sectionToRun(build) as ResolvedSection, args, signal } = launch;
  const { platform = '', output = '', main = '' } = targetOf(section);
  if (platform === 'interp')
    return { name: main, command: compilerCommand(host, scope, [interpreted(section, main, args)]) };
  const own = ownRunOf(build, section);
  if (own?.isLast) {
    const command = shellCommand(host, scope, own.section.cwd, meaningOf(own.option), args);
    const runtime = platform === 'hl' ? await hashLinkRuntime(context, scope, basename(output), signal) : undefined;
    return { name: basename(output), command: { ...command, env: runtime?.env ?? command.env } };
  }
  const site = platform === 'js' && !own ? siteOf(scope.folder, section, output) : undefined;
  if (site) return { site };

  const place = { cwd: section.cwd, env: toolchainEnvironment(host, scope) };
  const stem = entryOf(section);
  const [programs, argumentsFor] = runtimes[platform] ?? [];
  if (!programs || !argumentsFor)
    return { name: stem, command: { ...place, program: join(output, executableName(host, stem)), args } };
  const name = basename(output);
  const command = { ...place, args: [...argumentsFor(output, stem), ...args] };
  if (platform === 'hl')
    return { name, command: { ...command, ...(await hashLinkRuntime(context, scope, name, signal)) } };
  const program = programs.map((each) => findProgram({ platform: host.platform, env: place.env }, each)).find(Boolean);
  if (program) return { name, command: { ...command, program } };
  if (platform === 'js') {
    const env = { ...place.env, ELECTRON_RUN_AS_NODE: '1' };
    return { name, command: { ...command, program: host.runtime.executable, env } };
  }
  const message = `${name} needs ${programs[0]} to run, which is not on PATH.`;
  throw new HaftError('runtime-missing', message, 'Install it, or put its folder on PATH.');
}
