import { basename, dirname, join } from 'node:path';
import type { ClassPath } from '../../../shared/contract/code';
import { errorCode, orElse } from '../../../shared/errors';
import { pinFolderName } from '../../../shared/pins/pin';
import { findBuildFile } from '../build/choice/modes';
import { selectInWindow } from '../build/choice/select';
import { driverFor } from '../build/drivers';
import type { ChosenBuild } from '../build/order';
import { sectionsOf } from '../build/sections';
import { toolOf } from '../formats';
import type { BuildFile } from '../formats/description';
import { classPathsOf, type ResolvedSection, resolveArguments } from '../project/arguments/resolve';
import { targetOf } from '../project/arguments/target';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { Host } from '../system/host';
import { isFolder, isInside } from '../system/paths';
import { resolveDeferred } from '../toolchain/compiler';
import { locateCompiler } from '../toolchain/locate';

export interface TargetChoice {
  /** Where default mode searches from. */
  folder: string;
  /** The file that is asked about. Where only another target compiles it, that target is taken. */
  source?: string;
  /** These two override the mode and the active target. */
  buildFile?: BuildFile;
  target?: string;
  /** Whether Lime, Flow and haxelib may be run to find out. Merely looking at a project must not. */
  mayRun: boolean;
  signal?: AbortSignal;
}

/** For a project that has no hxml to go by. */
function bareSection(scope: Scope, cwd: string): ResolvedSection {
  const sources = ['src', 'source', 'Source'].find((name) => isFolder(join(cwd, name))) ?? '.';
  return resolveArguments(scope, ['-cp', sources, '--interp'], cwd)[0] as ResolvedSection;
}

/** The active section if it compiles `source`, or else another of its file's, or of the build file beside `source`. */
function sectionHolding(context: Context, scope: Scope, source: string, active: ResolvedSection, build: BuildFile) {
  const holds = (section: ResolvedSection) => classPathsOf(section).some(({ path }) => isInside(path, source));
  if (holds(active) || !isInside(scope.folder, source)) return active;
  const sectionsIn = (find: () => BuildFile) =>
    orElse(() => {
      const other = find();
      return toolOf(other.file) ? [] : sectionsOf(scope, { ...other, target: undefined });
    }, []);
  const others = [() => build, () => findBuildFile(context, scope.folder, dirname(source))];
  return others.flatMap(sectionsIn).find(holds) ?? active;
}

/** The compiler's arguments for the target that completions use. */
export async function activeSection(context: Context, scope: Scope, choice: TargetChoice): Promise<ResolvedSection> {
  const { buildFile, folder: start, mayRun, signal = context.tasks.untilClosed } = choice;
  let found: ChosenBuild;
  try {
    [found] = selectInWindow(context, scope, { start: buildFile?.cwd ?? start, file: buildFile?.file, isAll: false });
    if (found.command) found = findBuildFile(context, scope.folder, start);
  } catch (error) {
    if (errorCode(error) === 'no-build-file') return bareSection(scope, scope.folder);
    throw error;
  }
  const request = { ...found, target: choice.target ?? (found.configuration && found.target) ?? found.runTarget };
  const section = await driverFor(found).completions(context, scope, request, mayRun ? signal : undefined);
  if (!section) return bareSection(scope, found.cwd);
  const { source, target } = choice;
  const own = source && !target ? sectionHolding(context, scope, source, section, found) : section;
  return mayRun ? resolveDeferred(context.host, scope, own, signal) : own;
}

const standardFolders: Record<string, string> = { interp: 'eval', swf: 'flash', as3: 'flash', cppia: 'cpp' };

/** The target's own package in the standard library. */
export function platformPackage(section: ResolvedSection): string {
  const { platform = 'interp' } = targetOf(section);
  return standardFolders[platform] ?? platform;
}

export function standardLibraryOf(host: Host, scope: Scope): string | undefined {
  const { folder } = locateCompiler(host, scope);
  const systemWide = ['share', 'lib'].map((name) => join(folder, '..', name, 'haxe', 'std'));
  return [join(folder, 'std'), ...systemWide].find(isFolder);
}

/** In the order that the compiler searches them: the last -cp first, then the working folder, then std. */
export function allClassPaths(host: Host, scope: Scope, section: ResolvedSection): ClassPath[] {
  const given = classPathsOf(section).map(({ path, option }) => {
    const pin = option.within.findLast((file) => basename(dirname(file)) === pinFolderName);
    return { path, owner: pin ? basename(pin, '.hxml') : 'project' };
  });
  const std = standardLibraryOf(host, scope);
  const own = platformPackage(section);
  const overrides = std ? [own, ...(own === 'jvm' ? ['java'] : [])].map((name) => join(std, name, '_std')) : [];
  const standard = [...overrides.filter(isFolder), ...(std ? [std] : [])].map((path) => ({ path, owner: 'std' }));
  const all = [...given.reverse(), { path: section.cwd, owner: 'project' }, ...standard];
  return all.filter(({ path }, index) => all.findIndex((other) => other.path === path) === index);
}
