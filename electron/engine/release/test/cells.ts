import { basename, join } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { didYouMean } from '../../../../shared/nearest';
import type { ChosenBuild } from '../../build/order';
import { plainRunArguments, runsOutputOf, sectionsNamedBy, withCommands } from '../../build/run/own-commands';
import { describe, toolOf } from '../../formats';
import { impliedLibrary, targetNames } from '../../formats/hxml';
import { isLimeBrowserTarget } from '../../formats/lime';
import { readingOf } from '../../graph/pins/reading';
import type { Section } from '../../project/arguments/sections';
import { isCommand, splitSections } from '../../project/arguments/sections';
import { isInterpretFlag, isMain, ownOption, targetOf } from '../../project/arguments/target';
import type { Option } from '../../project/arguments/tokens';
import { pinsOf } from '../../project/pins';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';

/** The targets that Haft can run, each with the name of an output for a file that has none. */
const outputNames: Record<string, string> = {
  interp: '',
  neko: 'test.n',
  js: 'test.js',
  hl: 'test.hl',
  python: 'test.py',
  lua: 'test.lua',
  php: 'php',
  jvm: 'test.jar',
  java: 'java',
  cpp: 'cpp',
};
const knownTargets = [...Object.keys(outputNames), 'cs', 'swf', 'cppia'];
const otherNames = new Map(Object.entries({ eval: 'interp', node: 'js', nodejs: 'js', flash: 'swf', hashlink: 'hl' }));

/** What one cell does with an hxml file. */
export interface Steps {
  /** Before the tests, `own` last. */
  compiled: Section[];
  /** The commands that follow. */
  after: Section[];
  /** The one of those that runs the tests, if the file does that itself. */
  runner?: Option;
  args: string[];
}

export interface PlannedCell {
  request: ChosenBuild;
  target: string;
  skipped?: string;
  /** Absent where a tool or the file's commands do everything. `aside` takes an output that the file does not name. */
  steps?(aside: string): Steps;
}

const hasCode = ({ options, run }: Section) => run.length > 0 || !options.every(isCommand);

function retargeted(section: Section, platform: string, aside: string): Section {
  if (targetOf(section).platform === platform) return section;
  const { main } = targetOf(section);
  const kept = section.options.filter((option) => !isInterpretFlag(option) && !isMain(option));
  const target =
    platform === 'interp'
      ? ownOption('--interp')
      : ownOption(`--${platform}`, join(aside, outputNames[platform] ?? 'test'));
  return { ...section, options: [...kept, ...(main ? [ownOption('-main', main)] : []), target], run: [] };
}

/** Takes one of a file's programs, with the steps around it that are not another's. */
function stepsOf(all: Section[], programs: Section[], own: Section, built: Section): Steps {
  const at = all.indexOf(own);
  const isOthers = (section: Section) => section !== own && programs.includes(section);
  const commandsOf = (section: Section) =>
    section.options.filter(isCommand).filter((command) => {
      const named = sectionsNamedBy(command, programs);
      return named.length > 0 ? named.includes(own) : !isOthers(section);
    });
  const before = all
    .slice(0, at)
    .filter((section) => !isOthers(section))
    .map((section) => withCommands(section, (command) => commandsOf(section).includes(command)));
  const after = all.slice(at).map((section) => ({ cwd: section.cwd, options: commandsOf(section), run: [] }));
  const commands = after.flatMap(({ options }) => options);
  const [only] = commands;
  // Haft runs such a program itself, so that its output can be its own.
  const plain = commands.length === 1 && only && plainRunArguments(only, own);
  const isWork = ({ options, run }: Section) => options.length + run.length > 0;
  return {
    compiled: [...before.filter(isWork), withCommands(built, () => false)].map((one) => ({ ...one, continues: false })),
    after: plain ? [] : after.filter(isWork),
    runner: plain ? undefined : commands.find((command) => runsOutputOf(command, own)),
    args: plain || (built.run.length > 0 ? [] : own.run.slice(2)),
  };
}

function obstacleTo(scope: Scope, { compiled, runner }: Steps): string | undefined {
  const section = compiled.at(-1) as Section;
  const { platform = '', output = '' } = targetOf(section);
  if (!runner && (!Object.hasOwn(outputNames, platform) || output.endsWith('.c')))
    return `Haft cannot run ${output.endsWith('.c') ? 'HashLink/C' : platform}. A --cmd line in the file can.`;
  const library = impliedLibrary(section);
  return library && scope.resolveLibs === 'scoped' && !pinsOf(scope).spellingOf(library)
    ? `${platform} needs the library ${library}, which is not pinned.`
    : undefined;
}

function requireTarget(wanted: string): string {
  const platform = otherNames.get(wanted.toLowerCase()) ?? wanted.toLowerCase();
  if (knownTargets.includes(platform)) return platform;
  const hint = didYouMean(wanted, knownTargets) ?? `Choose from ${listWords(Object.keys(outputNames))}.`;
  throw new HaftError('unknown-target', `${wanted} is not a target of Haxe.`, hint);
}

function cellsOfHxml(context: Context, scope: Scope, request: ChosenBuild, asked: readonly string[]): PlannedCell[] {
  const { file, cwd, extra = [], debug } = request;
  const added = splitSections(scope, [...extra, ...(debug ? ['--debug'] : [])], cwd).flatMap(({ options }) => options);
  const all = splitSections(scope, [file], cwd).map((section) =>
    hasCode(section) ? { ...section, options: [...section.options, ...added] } : section,
  );
  if (all.length === 0)
    throw new HaftError('empty-build', `${file} has nothing to test.`, 'Add a class path and a main class to it.');
  const lacking = (target: string) => ({ request, target, skipped: `${basename(file)} has no ${target} target.` });
  if (!all.some(hasCode) || all.some(({ unread }) => unread))
    return asked.length > 0 ? asked.map(requireTarget).map(lacking) : [{ request, target: 'commands' }];

  const { inputs } = describe(readingOf(scope, context.host.platform), request);
  const targeted = all.filter((one) => targetOf(one).platform && !inputs.includes(targetOf(one).output ?? ''));
  const withMain = all.filter((section) => targetOf(section).main);
  const programs = [targeted, withMain].find(({ length }) => length > 0) ?? all.filter(hasCode);
  const names = targetNames(all);
  const platformOf = (section: Section) => targetOf(section).platform ?? 'interp';
  const cell = (section: Section, platform = platformOf(section)): PlannedCell => {
    const hasTwin = programs.some((other) => other !== section && platformOf(other) === platformOf(section));
    const name = names[all.indexOf(section)]?.replace(/^(no target|interp)/, platform) ?? platform;
    const steps = (aside: string) => stepsOf(all, programs, section, retargeted(section, platform, aside));
    return { request, target: hasTwin ? name : platform, steps, skipped: obstacleTo(scope, steps(cwd)) };
  };
  if (asked.length === 0) return programs.map((section) => cell(section));
  // The interpreter has no output, so a file that names nothing else suits any target.
  const takesAny = programs.every((section) => platformOf(section) === 'interp');
  return asked.flatMap((wanted) => {
    const named = all[/^\d+$/.test(wanted) ? Number(wanted) - 1 : names.indexOf(wanted)];
    if (named && programs.includes(named)) return cell(named);
    const platform = requireTarget(wanted);
    const matching = programs.filter((section) => takesAny || platformOf(section) === platform);
    return matching.length > 0 ? matching.map((section) => cell(section, platform)) : lacking(platform);
  });
}

/** A suite's cells for one version of Haxe. A target that is asked for is selected from the file's, or supplied. */
export function cellsOf(context: Context, scope: Scope, suite: ChosenBuild, targets: readonly string[]): PlannedCell[] {
  const asked = targets.length > 0 ? targets : suite.target ? [suite.target] : [];
  if (suite.command) return [{ request: suite, target: 'command' }];
  if (!toolOf(suite.file)) return cellsOfHxml(context, scope, { ...suite, target: undefined }, asked);
  // A tool's first target is the browser, whose tests have no exit code.
  return (asked.length > 0 ? asked : ['neko']).map((target) => {
    const request = { ...suite, target };
    const isForBrowser = isLimeBrowserTarget(request, context.host.platform);
    return { request, target, skipped: isForBrowser ? `${target} runs only in a browser.` : undefined };
  });
}
