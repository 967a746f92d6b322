import { haxeVersionKind } from '../../../shared/haxe-version';
import { nameKey } from '../../../shared/pins/pin';
import type { PinStatus } from '../graph/pins/pin-status';
import { pinStatuses } from '../graph/pins/pin-status';
import type { Scope } from '../project/scope';
import { rememberProject } from '../storage/known-projects';
import type { Host } from '../system/host';
import { locateToolchain } from '../toolchain/locate';
import { hasAllPassed, stampOfAll } from './lock/verified';
import { withUnrunScripts } from './scripts/skipped';

export interface Missing {
  toolchain: boolean;
  /** The pins that were asked about. */
  relevant: PinStatus[];
  /** Those of them that are missing or broken. */
  pins: PinStatus[];
  /** Those that are ready, but for a script that was skipped. */
  skipped: PinStatus[];
  /** Of the lock and all that it covers. Empty without a lock. */
  stamp: string;
  /** Whether something has changed since all was checked against the lock. */
  isUnverified: boolean;
}

/**
 * What a download has to fetch or to report, among `libraries` if given. It loads no network code, so `haft download`
 * can ask first and end at once, which is the usual case in a `postinstall` script.
 */
export function missingIn(host: Pick<Host, 'platform' | 'arch'>, scope: Scope, libraries?: readonly string[]): Missing {
  rememberProject(scope);
  const { compiler, neko } = locateToolchain(host, scope);
  const wanted = libraries && new Set(libraries.map(nameKey));
  const all = pinStatuses(scope);
  const relevant = all.filter(({ name }) => !wanted || wanted.has(nameKey(name)));
  const stamp = stampOfAll(scope.folder, all, { compiler, neko });
  return {
    toolchain: haxeVersionKind(scope.version) === 'alias' || !compiler.installed || !neko.installed,
    relevant,
    pins: relevant.filter(({ state }) => state !== 'ready' && state !== 'linked'),
    skipped: withUnrunScripts(scope, relevant),
    stamp,
    isUnverified: !hasAllPassed(scope, stamp),
  };
}
