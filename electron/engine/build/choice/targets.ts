import { HaftError } from '../../../../shared/errors';
import { indexOfTarget } from '../../formats/hxml';
import { type ResolvedSection, resolveArguments } from '../../project/arguments/resolve';
import { ownOption } from '../../project/arguments/target';
import type { Scope } from '../../project/scope';
import type { BuildFile } from './modes';

export interface BuildRequest extends BuildFile {
  /** Of an hxml file: a target's name, number or platform, and all of them if absent. Of Lime or Flow: its own word. */
  target?: string;
  debug?: boolean;
  /** More arguments for the compiler, or for Lime or Flow. */
  extra?: readonly string[];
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
