import { HaftError } from '../../../shared/errors';
import { describe, toolOf } from '../formats';
import type { BuildRequest, Description } from '../formats/description';
import { indexOfTarget } from '../formats/hxml';
import { readingOf } from '../graph/pins/reading';
import { classPathsOf, type ResolvedSection, resolveArguments } from '../project/arguments/resolve';
import { isCommand } from '../project/arguments/sections';
import { isDescription, ownOption, targetOf } from '../project/arguments/target';
import type { Scope } from '../project/scope';
import type { Host } from '../system/host';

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

/** A request with all that it needs on this machine. */
export interface PreparedBuild {
  /** With its version settled. */
  scope: Scope;
  request: BuildRequest;
  description: Description;
  /** None where a tool builds. */
  sections: ResolvedSection[];
}

/** A tool builds one target, which is the first unless another is asked for. */
export function withTarget(host: Host, scope: Scope, request: BuildRequest): BuildRequest {
  if (request.target !== undefined || !toolOf(request.file)) return request;
  return { ...request, target: describe(readingOf(scope, host.platform), request).targets[0] };
}

/** Where the names of files in a section's messages count from. */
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
