import type { BundleOutcome } from '../../../shared/contract/lock';
import type { Failure } from '../../../shared/errors';
import { toPlainFailure } from '../../../shared/errors';
import type { Source } from '../../../shared/pins/source';
import type { Copy } from '../cache/artifact';
import { ensure } from '../cache/ensure';
import { libraryArtifact, obtainExactLibrary } from '../cache/library-artifact';
import { release } from '../cache/placement';
import { pinStatuses, statusesOf } from '../graph/pins/pin-status';
import { artifactsOfPin, toolchainArtifacts } from '../install/artifacts';
import type { DownloadOptions, DownloadReport } from '../install/download-all';
import { downloadAll } from '../install/download-all';
import { verifyLocked } from '../install/ensure-all';
import type { Scope } from '../project/scope';
import { driverOf } from '../sources';
import { withoutCredentials } from '../sources/credentials';
import type { Operation } from './context';

export { lockStatus } from '../install/lock/status';
export { haxelibRoute } from '../sources/haxelib-route';

interface DownloadInput extends Pick<DownloadOptions, 'locked' | 'skipToolchain' | 'replaces'> {
  scope: Scope;
  /** A bundle to take everything from, with no request. */
  from?: string;
}

/** Download all. Unless it is `locked`, an alias in .haxerc becomes the version that it stands for. */
export const download: Operation<DownloadInput, DownloadReport> = async (context, { scope, from, ...options }, job) => {
  if (from !== undefined)
    return (await import('../install/bundle/restore')).restoreBundle(context, scope, from, job, options);
  const settle = async (unsettled: Scope) => (await import('../plan/use')).settleAlias(context, unsettled, job);
  return downloadAll(context, scope, job, { ...options, settle: options.locked ? undefined : settle });
};

export const bundleProject: Operation<{ scope: Scope; file: string }, BundleOutcome> = async (
  context,
  { scope, file },
  job,
) => (await import('../install/bundle/write')).writeBundle(context, scope, file, job);

/** The copies of these libraries, by default all that are ready, that differ from the lock. */
export const verifyAgainstLock: Operation<
  { scope: Scope; libraries?: string[]; staysLocal?: boolean },
  Failure[]
> = async (context, input, job) => {
  const { scope, libraries, staysLocal } = input;
  // A library that is not ready may be in the hands of its script.
  const pins = libraries ? statusesOf(scope, libraries) : pinStatuses(scope).filter(({ state }) => state === 'ready');
  const artifacts = [
    ...(libraries ? [] : toolchainArtifacts(context, scope)),
    ...pins.flatMap((status) => artifactsOfPin(context, status)),
  ];
  return (await verifyLocked(context, scope, artifacts, job, { staysLocal })).map(toPlainFailure);
};

interface LibraryInput {
  project: string;
  source: Source;
  /** Its folder in the cache. By default lix's. */
  into?: string;
  replaces?: boolean;
  /** Its caller sees to its scripts, as lix does after a pin's `@install` line. */
  isReleased?: boolean;
}

/** Puts one library in the cache, and pins nothing. */
export const downloadLibrary: Operation<LibraryInput, Copy> = async (context, input, { signal }) => {
  const { project, replaces, isReleased } = input;
  const source = withoutCredentials(context, input.source);
  const policy = { signal, project, replaces };
  const copy =
    input.into === undefined
      ? await obtainExactLibrary(context, await driverOf(source).pin(context, source, policy.signal), policy)
      : {
          source,
          into: input.into,
          ...(await ensure(context, libraryArtifact(context, { source, into: input.into }), policy)),
        };
  if (isReleased) await release(context, libraryArtifact(context, copy));
  return copy;
};
