import { haxeVersionKind } from '../../../shared/haxe-version';
import { pinStatuses } from '../../engine/libraries/pins/pin-status';
import { findProject } from '../../engine/project/scope/scope';
import { rememberProject } from '../../engine/project/stored/records';
import { locateToolchain } from '../../engine/toolchain/locate';
import type { Shim } from './shim';

/** Whether `haft download` has nothing to do or to report, which is the usual case in a `postinstall` script. */
export function hasNothingToDownload({ host, cwd }: Shim): boolean {
  const scope = findProject(host, cwd);
  rememberProject(scope.layout, scope.folder);
  const { compiler, neko } = locateToolchain(host, scope);
  return (
    haxeVersionKind(scope.version) !== 'alias' &&
    compiler.installed &&
    neko.installed &&
    pinStatuses(scope).every(({ state }) => state === 'ready' || state === 'linked')
  );
}
