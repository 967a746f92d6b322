import { resolve } from 'node:path';
import type { ClassPath } from '../../../shared/contract/code';
import { HaftError } from '../../../shared/errors';
import { downloadForBuild } from '../build/needs';
import type { TargetChoice } from '../code/active-target';
import { activeSection, allClassPaths, platformPackage, standardLibraryOf } from '../code/active-target';
import type { ResolvedSection } from '../project/arguments/resolve';
import type { Scope } from '../project/scope';
import { openScope } from '../project/scope';
import type { Context } from '../storage/context';
import { openedProjects } from '../storage/known-projects';
import type { Job } from '../system/job';
import { isReallyInside } from '../system/paths';

export { Display } from '../code/display';
export { draftsOf, keepDraft } from '../code/drafts';
export { projectFiles, readSource, saveSource } from '../code/source-files';
export { SymbolIndex, searchSymbols, typesNamed } from '../code/symbol-index';
export { writeTags } from '../code/tags';

export interface CodeTarget {
  scope: Scope;
  section: ResolvedSection;
  classPaths: ClassPath[];
  /** Its own package in the standard library. */
  platformPackage: string;
}

/** The target that completions, symbols and tags are for. With a job, what is missing is downloaded first. */
export async function codeTarget(
  context: Context,
  input: TargetChoice & { scope: Scope },
  job?: Job,
): Promise<CodeTarget> {
  const scope = job ? await downloadForBuild(context, input.scope, [], job, 'question') : input.scope;
  const section = await activeSection(context, scope, { ...input, signal: job?.signal });
  return {
    scope,
    section,
    classPaths: allClassPaths(context.host, scope, section),
    platformPackage: platformPackage(section),
  };
}

/** The window may write inside open projects, and only read the cache and the standard library. */
export function accessTo(
  { layout, host }: Context,
  project: string,
  name: string,
): { file: string; isShared: boolean } {
  const file = resolve(project, name);
  const holds = (folder: string | undefined) => folder !== undefined && isReallyInside(folder, file);
  if (holds(layout.cache) || holds(layout.compilers)) return { file, isShared: true };
  if (holds(project) || openedProjects(layout).some(holds)) return { file, isShared: false };
  if (file.endsWith('.hx') && holds(standardLibraryOf(host, openScope(host, project)))) return { file, isShared: true };
  const message = `${file} is outside the open projects and the cache.`;
  throw new HaftError('outside-project', message, 'Open its folder as a project, or use your own editor.');
}
