import { resolve } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { parseHxml, splitLines } from '../../../../shared/hxml';
import { type ResolvedSection, resolveArguments } from '../../project/arguments/resolve';
import { type Section, splitSections } from '../../project/arguments/sections';
import { ownOption, targetOf } from '../../project/arguments/target';
import type { Scope } from '../../project/scope/scope';
import { readText } from '../../system/text';
import { type BuildFile, fromRoot } from './modes';

export interface BuildRequest extends BuildFile {
  /** Of an hxml file: a target's name, number or platform, and all of them if absent. Of Lime or Flow: its own word. */
  target?: string;
  debug?: boolean;
  /** More arguments for the compiler, or for Lime or Flow. */
  extra?: readonly string[];
}

/** A name for each section, such as `js bin/main.js`, which survives moving it within the file. */
export function targetNames(sections: readonly Section[]): string[] {
  const names = sections.map((section) => {
    const { platform, output, main } = targetOf(section);
    return [platform ?? 'no target', output ? fromRoot(section.cwd, output) : main].filter(Boolean).join(' ');
  });
  return names.map((name, index) => (names.indexOf(name) === index ? name : `${name} (${index + 1})`));
}

function indexOfTarget(sections: readonly Section[], wanted: string, file: string): number {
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

/** The sections that a request builds, with its extra arguments in each. `files` gathers what was read. */
export function sectionsOf(scope: Scope, request: BuildRequest, files?: Set<string>): ResolvedSection[] {
  const { file, cwd, target, debug, extra = [] } = request;
  const all = resolveArguments(scope, [file], cwd, files);
  if (all.length === 0)
    throw new HaftError('empty-build', `${file} has nothing to build.`, 'Add a main class and a target to it.');
  const chosen = target ? all.splice(indexOfTarget(all, target, file), 1) : all;
  const [more] = resolveArguments(scope, extra, cwd, files);
  return chosen.map((section) => {
    // A library that is there already must not run its macros twice.
    const origins = new Set(section.options.map(({ origin }) => origin));
    const added = more?.options.filter(({ origin }) => !origins.has(origin)) ?? [];
    return {
      ...section,
      options: [...section.options, ...added, ...(debug ? [ownOption('--debug')] : [])],
      libraries: [...new Set([...section.libraries, ...(more?.libraries ?? [])])],
      deferred: [...new Set([...section.deferred, ...(more?.deferred ?? [])])],
    };
  });
}

/** The index of the section that `file` marks with `# display completions`, or -1. */
function markedIn(file: string, sections: readonly Section[]): number {
  const text = readText(file) ?? '';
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

/** The targets of an hxml file, and the one for completions: the chosen one, else the marked one, else the first. */
export function describeTargets(scope: Scope, { file, cwd }: BuildFile, chosen?: string) {
  const files = new Set<string>();
  const sections = splitSections(scope, [file], cwd, files);
  const names = targetNames(sections);
  const marked = [...files].map((read) => markedIn(read, sections)).find((index) => index >= 0);
  return { names, active: names.find((name) => name === chosen) ?? names[marked ?? 0] };
}
