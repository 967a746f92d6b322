import { join, resolve } from 'node:path';
import { HaftError, toFailure } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { libraryFlags, libraryWords, parseHxml, parseLibraryReference, splitLines } from '../../../shared/hxml';
import { nameKey } from '../../../shared/pins/pin';
import { classPathsOf, resolveSection } from '../project/arguments/resolve';
import { isCommand, type Section, splitSections } from '../project/arguments/sections';
import { definedValue, defines, isDescription, isTargetFlag, targetOf } from '../project/arguments/target';
import { meaningOf, type Option } from '../project/arguments/tokens';
import { pinsOf } from '../project/pins';
import { fromRoot } from '../system/shown-path';
import type { Description, Format, Need, Reading } from './description';
import { withLibraryLines, withoutLibraryLines } from './hxml-edit';

/** Files that include each other twice over multiply, and a project may have many to describe. */
const mostIncludes = 5000;

/** A name for each section, such as `js bin/main.js`, which survives moving it within the file. */
export function targetNames(sections: readonly Section[]): string[] {
  const names = sections.map((section) => {
    const { platform, output, main } = targetOf(section);
    return [platform ?? 'no target', output ? fromRoot(section.cwd, output) : main].filter(Boolean).join(' ');
  });
  return names.map((name, index) => (names.indexOf(name) === index ? name : `${name} (${index + 1})`));
}

/** Finds a target by its name, its number or its platform. */
export function indexOfTarget(sections: readonly Section[], wanted: string, file: string): number {
  const names = targetNames(sections);
  const index = [
    names.indexOf(wanted),
    names.findIndex((_, position) => String(position + 1) === wanted),
    names.findIndex((name) => name.startsWith(`${wanted} `) || name.endsWith(` ${wanted}`)),
  ].find((found) => found >= 0);
  if (index !== undefined) return index;
  const choices = listWords(
    names.map((name, position) => `${position + 1} (${name})`),
    'or',
  );
  throw new HaftError('unknown-target', `${file} has no target ${wanted}.`, `Choose ${choices}.`);
}

/** The index of the section that `file` marks with `# display completions`, or -1. */
function markedIn(file: string, text: string, sections: readonly Section[]): number {
  const mark = splitLines(text).findIndex((line) => /^\s*#\s*display completions/i.test(line)) + 1;
  if (mark === 0) return -1;
  const lines = parseHxml(text, file);
  const dividers = lines.filter(({ word }) => word === '--next' || word === '--each').map(({ line }) => line);
  const around = lines.filter(({ line }) => dividers.every((divider) => divider < mark === divider < line));
  const origins = new Set(around.map(({ line }) => `${file}:${line}`));
  const direct = sections.findIndex(({ options }) => options.some(({ origin }) => origins.has(origin)));
  if (direct >= 0) return direct;
  const hasOption = ({ options, cwd }: Section, word: string) =>
    options.some(({ within }) => within.includes(resolve(cwd, word)));
  const includes = around.map(({ word }) => word).filter((word) => word.endsWith('.hxml'));
  return sections.findIndex((section) => includes.every((word) => hasOption(section, word)));
}

/** The library that the compiler itself calls for a target, though no `-lib` line names it. */
export function impliedLibrary(section: Section): string | undefined {
  const { platform, output = '' } = targetOf(section);
  if (platform === 'java' || platform === 'jvm') return 'hxjava';
  if (platform === 'cs') return 'hxcs';
  if (defines(section, 'no-compilation') || section.options.some(({ text }) => text === '--no-output'))
    return undefined;
  return platform === 'cpp' ? 'hxcpp' : platform === 'hl' && output.endsWith('.c') ? 'hashlink' : undefined;
}

function needsOf(section: Section, file: string): Need[] {
  const fileOf = (option?: Option) => option?.within.at(-1) ?? file;
  const named = section.options
    .filter(({ text }) => libraryFlags.has(text))
    .flatMap((option) =>
      libraryWords(meaningOf(option)).flatMap((word) => {
        const library = parseLibraryReference(word);
        return library ? { ...library, by: fileOf(option) } : [];
      }),
    );
  const name = impliedLibrary(section);
  return name ? [...named, { name, by: fileOf(section.options.find(isTargetFlag)), isImplied: true }] : named;
}

/** Heaps reads these while it compiles. A relative one is looked for on the class paths. */
function heapsResources(section: Section, classPaths: string[], needs: Need[]): string[] {
  if (!defines(section, 'heaps') && !needs.some(({ name }) => nameKey(name) === 'heaps')) return [];
  const folders = (definedValue(section, 'resourcesPath') ?? 'res').split(';').filter(Boolean);
  return folders.flatMap((folder) => classPaths.map((from) => resolve(from, folder)));
}

function addPaths(description: Description, section: Section, needs: Need[]): void {
  const { cwd, options } = section;
  const { output } = targetOf(section);
  const classPaths = [cwd, ...classPathsOf(section).map(({ path }) => path)];
  const pathsOf = (accepts: (option: Option) => boolean) =>
    options.filter(accepts).map((option) => resolve(cwd, meaningOf(option).replace(/@[^@]*$/, '')));
  const isInput = ({ text }: Option) => /^(-r|--?resource|--?(swf|java|net)-lib(-extern)?)$/.test(text);
  description.classPaths = description.classPaths.concat(classPaths);
  const resources = heapsResources(section, classPaths, needs);
  description.inputs = description.inputs.concat(pathsOf(isInput), resources);
  description.outputs.push(...resources.map((folder) => join(folder, '.tmp')));
  description.outputs.push(join(cwd, 'dump'), ...(output ? [output, `${output}.map`] : []), ...pathsOf(isDescription));
  for (const option of options.filter(isCommand)) description.unknown.push(`what \`${option.value}\` reads and writes`);
}

/** A file that only installs libraries builds nothing. */
const isWork = (option: Option) => isCommand(option) && !/^\s*haxelib\b(?!.*\brun\b)/.test(meaningOf(option));

const documents = (section: Section) =>
  defines(section, 'doc-gen') ||
  section.options.some(
    (option) => isDescription(option) || (isCommand(option) && /\brun dox\b/.test(meaningOf(option))),
  );

const makesProgram = (section: Section) =>
  targetOf(section).platform &&
  !defines(section, 'doc-gen') &&
  !section.options.some(({ text }) => text === '--no-output');

function withPins({ scope }: Reading, section: Section, files: Set<string>): Section {
  try {
    return scope ? resolveSection(scope, section, pinsOf(scope), files) : section;
  } catch {
    // The build says what is wrong with a pin.
    return section;
  }
}

const describeHxml: Format['describe'] = (description, { file, cwd, target, extra = [] }, reading) => {
  const files = new Set<string>();
  const texts = new Map<string, string>();
  let includeCount = 0;
  const split = (args: readonly string[]) =>
    splitSections(reading.place, args, cwd, files, {
      read(path, includedBy) {
        if (++includeCount > mostIncludes) {
          const message = `${file} includes files more than ${mostIncludes} times.`;
          throw new HaftError('hxml-too-large', message, 'Include fewer files.');
        }
        const text = texts.get(path) ?? reading.read(path);
        if (text !== undefined) texts.set(path, text);
        if (text !== undefined && includedBy) description.includes.push({ from: includedBy, to: path });
        return text;
      },
      onProblem: (path, error) => description.problems.push({ file: path, failure: toFailure(error) }),
    });
  try {
    const all = split([file]);
    description.targets = targetNames(all);
    description.builds = all.some(
      (section) => targetOf(section).platform || section.options.some((own) => isWork(own) || isDescription(own)),
    );
    description.isDocumentation = all.some(documents) && !all.some(makesProgram);
    description.mains = all.flatMap((section) => targetOf(section).main ?? []);
    description.runsMacro = all.some(({ options }) => options.some(({ text }) => text === '--macro'));
    const readable = [...texts].filter(([path]) => !description.problems.some((problem) => problem.file === path));
    const marked = readable.map(([path, text]) => markedIn(path, text, all)).find((index) => index >= 0);
    description.markedTarget = description.targets[marked ?? -1];
    const added = split(extra).flatMap(({ options }) => options);
    for (const own of target ? all.splice(indexOfTarget(all, target, file), 1) : all) {
      const section = { ...own, options: own.options.concat(added) };
      const needs = needsOf(section, file);
      description.libraries = description.libraries.concat(needs);
      addPaths(description, withPins(reading, section, files), needs);
    }
  } finally {
    description.files = [...files];
    // Whatever is wrong with it, a change there may mend it.
    if (description.classPaths.length === 0) description.classPaths.push(cwd);
  }
};

export const hxmlFormat: Format = {
  kind: 'hxml',
  matches: (name) => name.endsWith('.hxml'),
  isBuild: true,
  isPart: (name) => /^extraParams\.hxml$/i.test(name),
  bindsVersions: true,
  describe: describeHxml,
  withLibraries: withLibraryLines,
  withoutLibraries: withoutLibraryLines,
};
