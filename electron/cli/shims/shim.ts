import { resolve } from 'node:path';
import { HaftError, type Outcome } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Tool } from '../../engine/graph/tools/unbuilt-tools';
import { findScope, projectVariable, type Scope } from '../../engine/project/scope';
import type { HaxelibRoute } from '../../engine/sources/haxelib-route';
import { rememberProject } from '../../engine/storage/known-projects';
import { isFolder } from '../../engine/system/paths';
import type { LocalHost } from '../../engine/toolchain/environment';
import { locateCompiler, locateToolchain, usableNekoFolder } from '../../engine/toolchain/locate';
import { printFailure } from '../output/terminal';

/** What a shim works with. Only its methods load the network code. */
export interface Shim {
  host: LocalHost;
  cwd: string;
  /** Instead of the scope around `cwd`. */
  scope?: Scope;
  /** No progress and no warnings on stderr. */
  isSilent?: boolean;
  /** For a tool, it compiles what a release would have brought. */
  download(scope: Scope, part: 'haxe' | 'neko' | 'libraries' | Tool, isSilent?: boolean): Promise<Outcome<Scope>>;
  /** Fails if one of these libraries differs from the lock. */
  verify(scope: Scope, libraries: string[]): Promise<Outcome<void>>;
  /** `given` is the server that the user named. */
  haxelibRoute(given?: string): Promise<Outcome<HaxelibRoute>>;
}

export function scopeOf({ scope: given, host, cwd }: Shim): Scope {
  const scope = given ?? findScope(host, cwd);
  if (!scope.isGlobal) rememberProject(scope);
  return scope;
}

export function unwrap<Value>(outcome: Outcome<Value>): Value {
  if (outcome.ok) return outcome.value;
  throw HaftError.from(outcome.failure);
}

/** The scope with its version settled and its compiler downloaded. */
export async function withCompiler(shim: Shim, scope: Scope): Promise<Scope> {
  if (haxeVersionKind(scope.version) !== 'alias' && locateCompiler(shim.host, scope).installed) return scope;
  return unwrap(await shim.download(scope, 'haxe', shim.isSilent));
}

/** Like `withCompiler`, with Neko too. Failing to get that is only a warning, since another Neko may serve. */
export async function withToolchain(shim: Shim, unsettled: Scope): Promise<Scope> {
  const scope = await withCompiler(shim, unsettled);
  const { neko } = locateToolchain(shim.host, scope);
  // A build makes dozens of nested calls, and each would wait for the same failing download.
  const canMakeDo = shim.host.env[projectVariable] && usableNekoFolder(scope.layout, neko);
  if (neko.installed || !neko.suffix || canMakeDo) return scope;
  const outcome = await shim.download(scope, 'neko', shim.isSilent);
  if (outcome.ok) return scope;
  if (outcome.failure.code === 'cancelled') return unwrap(outcome);
  if (!shim.isSilent) printFailure(outcome.failure, 'warning');
  return scope;
}

export function movedTo(shim: Shim, folder: string): Shim {
  const cwd = resolve(shim.cwd, folder);
  if (isFolder(cwd)) return { ...shim, cwd };
  throw new HaftError('bad-cwd', `${cwd} is not a folder.`, 'Correct the --cwd argument.');
}
