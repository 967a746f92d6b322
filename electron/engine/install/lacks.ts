import { haxeVersionKind } from '../../../shared/haxe-version';
import { nameKey } from '../../../shared/pins/pin';
import { type PinStatus, pinStatuses } from '../graph/pins/pin-status';
import type { Scope } from '../project/scope';
import { rememberProject } from '../storage/known-projects';
import type { Host } from '../system/host';
import { locateToolchain } from '../toolchain/locate';
import { needsCheck } from './lock/checked';
import { hasUnrunScripts } from './scripts/skipped';

export interface Lacks {
  toolchain: boolean;
  /** Those that are missing or broken. */
  pins: PinStatus[];
  /** Those that are ready, but for a script that was skipped. */
  skipped: PinStatus[];
  /** Whether there is a lock, and something has changed since all was checked against it. */
  lockCheck: boolean;
}

/**
 * What a download has to fetch or to report, among `libraries` if given. It loads no network code, so `haft download`
 * can ask first and end at once, which is the usual case in a `postinstall` script.
 */
export function lacksOf(host: Pick<Host, 'platform' | 'arch'>, scope: Scope, libraries?: readonly string[]): Lacks {
  rememberProject(scope);
  const { compiler, neko } = locateToolchain(host, scope);
  const wanted = libraries && new Set(libraries.map(nameKey));
  const pins = pinStatuses(scope);
  const relevant = pins.filter(({ name }) => !wanted || wanted.has(nameKey(name)));
  const toolchain = haxeVersionKind(scope.version) === 'alias' || !compiler.installed || !neko.installed;
  return {
    toolchain,
    pins: relevant.filter(({ state }) => state !== 'ready' && state !== 'linked'),
    skipped: relevant.filter((status) => status.state === 'ready' && hasUnrunScripts(scope, status)),
    lockCheck: needsCheck(scope, pins, { compiler, neko }),
  };
}
