import type { ResolvedSection } from '../../engine/project/resolve';
import type { Scope } from '../../engine/project/scope';
import type { Command } from '../../engine/system/process';
import { compilerCommand, resolveDeferred } from '../../engine/toolchain/compiler';
import { runInForeground } from './foreground';
import { type Shim, withCompiler, withToolchain } from './shim';

export const emptySection = (cwd: string): ResolvedSection => ({
  cwd,
  options: [],
  run: [],
  libraries: [],
  deferred: [],
});

/** Adds what the real haxelib says of libraries without a pin. Only then is a toolchain needed. */
export async function completeSection(shim: Shim, scope: Scope, section: ResolvedSection): Promise<ResolvedSection> {
  if (section.deferred.length === 0) return section;
  return resolveDeferred(shim.host, await withToolchain(shim, scope), section);
}

/** Runs the compiler once for each section, stopping at the first that fails. */
export async function compile(
  shim: Shim,
  unsettled: Scope,
  sections: ResolvedSection[],
  variables: Command['env'] = {},
): Promise<number> {
  const scope = await withCompiler(shim, unsettled);
  for (const section of sections.length > 0 ? sections : [emptySection(shim.cwd)]) {
    const command = await compilerCommand(shim.host, scope, await completeSection(shim, scope, section));
    const status = await runInForeground({ ...command, env: { ...command.env, ...variables } });
    if (status !== 0) return status;
  }
  return 0;
}
