import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Copy } from '../cache/artifact';
import type { Policy } from '../cache/ensure';
import { ensure } from '../cache/ensure';
import { compilerArtifact, nekoArtifact } from '../cache/tool-artifacts';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { findNightly, noCompilerIn, requireBuildForSystem, resolveAlias } from '../toolchain/choose-version';
import { locateCompiler, locateToolchain } from '../toolchain/locate';

/** Gives the scope with the version that its alias stands for. Its .haxerc stays as it is. */
export async function withExactVersion(context: Context, scope: Scope, signal?: AbortSignal): Promise<Scope> {
  if (haxeVersionKind(scope.version) !== 'alias') return scope;
  return { ...scope, version: (await resolveAlias(context, scope.version, signal)).version };
}

/** Makes sure that a scope's compiler is there, and gives the scope with its exact version. */
export async function ensureCompiler(context: Context, given: Scope, policy: Policy): Promise<Scope> {
  const scope = await withExactVersion(context, given, policy.signal);
  const compiler = locateCompiler(context.host, scope);
  const artifact = compilerArtifact(context, compiler);
  if (artifact) await ensure(context, artifact, { project: scope.folder, ...policy });
  else if (!compiler.installed) {
    // The first two explain that this system has no such build.
    const kind = haxeVersionKind(compiler.version);
    if (kind === 'nightly') await findNightly(context, compiler.version, policy.signal);
    else if (kind === 'release') requireBuildForSystem(context, compiler.version);
    throw noCompilerIn(compiler);
  }
  return scope;
}

/** Makes sure of the Neko that fits a scope's compiler, where one is published. */
export async function ensureNeko(context: Context, scope: Scope, policy: Policy): Promise<Copy | undefined> {
  const artifact = nekoArtifact(context, locateToolchain(context.host, scope).neko);
  return artifact && ensure(context, artifact, { project: scope.folder, ...policy });
}
