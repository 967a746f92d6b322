import { relative, sep } from 'node:path';
import { orElse } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { DownloadStep } from '../../../shared/pins/install-line';
import type { LockableArtifact } from '../cache/artifact';
import { libraryArtifact } from '../cache/library-artifact';
import { compilerArtifact, nekoArtifact } from '../cache/tool-artifacts';
import type { PinStatus } from '../graph/pins/pin-status';
import { hasScripts, ownClassPaths, pinStatuses } from '../graph/pins/pin-status';
import { readHaxerc } from '../project/haxerc';
import type { Scope } from '../project/scope';
import { placeOf } from '../project/scope';
import { stateOf } from '../project/state';
import { driverOf } from '../sources';
import type { Context } from '../storage/context';
import type { Layout } from '../storage/layout';
import type { Owner } from '../storage/records';
import { isInside } from '../system/paths';
import { locateToolchain } from '../toolchain/locate';

/** Where a step's download goes. An old pin has no `into`, but its class path tells. */
function likelyInto({ cache }: Layout, { classPaths }: PinStatus, step: DownloadStep): string | undefined {
  if (step.into !== undefined) return step.into;
  const tail = driverOf(step.source).cacheTail(step.source).split('/');
  const routes = classPaths.filter((path) => isInside(cache, path)).map((path) => relative(cache, path).split(sep));
  const route = routes.find((parts) => parts[2] === tail[0] && parts.length >= 2 + tail.length);
  return route?.slice(0, 2 + tail.length).join('/');
}

/** Whether it is known what a pin downloads, and to where. One whose folder would lie outside the cache is broken. */
export const isReadable = ({ pin, state, root }: PinStatus): boolean =>
  pin !== undefined && (state !== 'broken' || root !== undefined || pin.install.length === 0);

export function artifactsOfPin(context: Context, status: PinStatus, owner?: string): LockableArtifact[] {
  const { name, pin } = status;
  if (!pin || !isReadable(status)) return [];
  const about = { name, version: pin.version, classPaths: ownClassPaths(status), hasScripts: hasScripts(pin), owner };
  return pin.install.flatMap((step) =>
    step.kind === 'download'
      ? libraryArtifact(context, { ...about, source: step.source, into: likelyInto(context.layout, status, step) })
      : [],
  );
}

/** The compiler and its Neko, for this system. A compiler that is named by its folder is the user's own. */
export function toolchainArtifacts(
  context: Context,
  scope: Owner & { version: string },
  owner?: string,
): LockableArtifact[] {
  const { compiler, neko } = locateToolchain(context.host, scope);
  return [compilerArtifact(context, compiler, owner) ?? [], nekoArtifact(context, neko, owner) ?? []].flat();
}

/** All that a project downloads itself. `scope` gives the version of Haxe, which the state may have only an alias for. */
export const artifactsOf = (context: Context, scope: Scope, state = stateOf(scope)): LockableArtifact[] => [
  ...toolchainArtifacts(context, scope),
  ...pinStatuses(scope, state.pins).flatMap((status) => artifactsOfPin(context, status)),
];

/**
 * What a library's script downloads if it calls `lix download`, as the most common ones do: the pins and the compiler of
 * the library itself, whose files are in `root`.
 */
export function artifactsOfScript(
  context: Context,
  { lockable, hasScripts }: LockableArtifact,
  root: string,
): LockableArtifact[] {
  const owner = lockable.owner ?? lockable.name;
  const place = placeOf(context, root);
  // Its script will meet the same fault, and say so.
  const version = hasScripts ? orElse(() => readHaxerc(root)?.version, undefined) : undefined;
  if (!version) return [];
  const tools = haxeVersionKind(version) === 'alias' ? [] : toolchainArtifacts(context, { ...place, version }, owner);
  return [...tools, ...pinStatuses(place).flatMap((status) => artifactsOfPin(context, status, owner))];
}
