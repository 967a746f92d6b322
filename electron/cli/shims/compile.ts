import { statusesOf } from '../../engine/graph/pins/pin-status';
import { classPathsOf, type ResolvedSection } from '../../engine/project/arguments/resolve';
import type { Scope } from '../../engine/project/scope';
import { isFolder, isInside } from '../../engine/system/paths';
import type { Command } from '../../engine/system/spawn';
import { compilerCommand, resolveDeferred } from '../../engine/toolchain/compiler';
import { runInForeground } from './foreground';
import { refuseMismatches, verifyLibraries } from './libraries';
import { type Shim, withCompiler, withToolchain } from './shim';

export const emptySection = (cwd: string): ResolvedSection => ({
  cwd,
  options: [],
  run: [],
  libraries: [],
  deferred: [],
});

const librariesOf = (scope: Scope, sections: ResolvedSection[]) =>
  statusesOf(
    scope,
    sections.flatMap(({ libraries }) => libraries),
  );

/** Checks the libraries with a pin, and adds what the real haxelib says of the others. Only they need a toolchain. */
export async function completeSection(shim: Shim, scope: Scope, section: ResolvedSection): Promise<ResolvedSection> {
  refuseMismatches(librariesOf(scope, [section]));
  if (section.deferred.length === 0) return section;
  return resolveDeferred(shim.host, await withToolchain(shim, scope), section);
}

/** A library's tool may use pins of its own that nobody has downloaded, and its folder is no place to send the user. */
async function withOwnLibraries(shim: Shim, scope: Scope, sections: ResolvedSection[]): Promise<void> {
  const { cache } = scope.layout;
  if (!isInside(cache, scope.folder)) return;
  const lacksSome =
    sections.flatMap(classPathsOf).some(({ path }) => isInside(cache, path) && !isFolder(path)) ||
    librariesOf(scope, sections).some(({ mismatch }) => mismatch);
  // One that cannot be had need not matter to this build.
  if (lacksSome) await shim.download(scope, 'libraries', shim.isSilent);
}

/** Runs the compiler, stopping at the first section that fails. */
export async function compile(
  shim: Shim,
  unsettled: Scope,
  sections: ResolvedSection[],
  variables: Command['env'] = {},
): Promise<number> {
  const needsHaxelib = sections.some(({ deferred }) => deferred.length > 0);
  const scope = await (needsHaxelib ? withToolchain : withCompiler)(shim, unsettled);
  await withOwnLibraries(shim, scope, sections);
  const libraries = librariesOf(scope, sections);
  refuseMismatches(libraries);
  await verifyLibraries(shim, scope, libraries);
  // A server would go on after a failure.
  const isForServer = sections.some(({ options }) => options.some(({ text }) => text === '--connect'));
  const runs = isForServer ? sections.map((section) => [section]) : [sections];
  for (const run of sections.length > 0 ? runs : [[emptySection(shim.cwd)]]) {
    const command = compilerCommand(shim.host, scope, run);
    const status = await runInForeground({ ...command, env: { ...command.env, ...variables } });
    if (status !== 0) return status;
  }
  return 0;
}
