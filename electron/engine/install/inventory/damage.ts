import { join, posix } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import type { Verification } from '../../../../shared/contract/cache';
import { HaftError, orElse, throwAll } from '../../../../shared/errors';
import { parseSource } from '../../../../shared/pins/source';
import type { Artifact, LockableArtifact } from '../../cache/artifact';
import { cacheFolder } from '../../cache/cache-folder';
import { ensure } from '../../cache/ensure';
import { differencesOf, readIntegrity } from '../../cache/integrity';
import { libraryArtifact } from '../../cache/library-artifact';
import { findManifest } from '../../formats/manifest';
import { lockFile } from '../../project/lock-file';
import type { Scope } from '../../project/scope';
import { openScope } from '../../project/scope';
import type { Context } from '../../storage/context';
import { knownProjects } from '../../storage/known-projects';
import type { Job } from '../../system/job';
import { pacer } from '../../system/pace';
import { isFile, isFolder } from '../../system/paths';
import { artifactsOf } from '../artifacts';
import { downloadAll } from '../download-all';
import { cachedLibraries } from './inventory';

/** Of a copy that lix installed, all that can be told is whether it has the class path that its manifest names. */
function lostClassPath(root: string): string[] {
  const { folder = '', classPath, isRunnable, postDownload } = orElse(() => findManifest(root), undefined) ?? {};
  const isLost = classPath && !isRunnable && !postDownload && !isFolder(join(root, folder, classPath));
  return isLost ? [posix.join(folder, classPath)] : [];
}

/** Compares each library with what it held when Haft installed it. Added files, such as build output, are no damage. */
export async function verifyCache({ layout }: Context, signal?: AbortSignal, rereads = true): Promise<Verification> {
  const result: Verification = { checked: 0, unrecorded: 0, damaged: [] };
  const pace = pacer();
  for (const { id, path } of cachedLibraries(layout)) {
    signal?.throwIfAborted();
    await pace();
    const copy = { layout, folder: path };
    const differences = await differencesOf(copy, rereads);
    const lost = differences ? [] : lostClassPath(path);
    result[differences || lost.length > 0 ? 'checked' : 'unrecorded'] += 1;
    if (lost.length > 0) result.damaged.push({ id, changed: [], missing: lost });
    const { edited = [], missing = [] } = differences ?? {};
    const recorded = new Set(
      Object.keys((edited.length > 0 && readIntegrity(copy)?.files) || {}).map((name) => name.normalize()),
    );
    const changed = edited.filter((name) => recorded.has(name.normalize()));
    if (changed.length + missing.length > 0) result.damaged.push({ id, changed, missing });
  }
  return result;
}

/** Downloads one of a project's artifacts again, and sees to its scripts. */
export async function repairArtifact(context: Context, scope: Scope, { lockable, folder }: LockableArtifact, job: Job) {
  const isLibrary = lockable.kind === 'library';
  const replaces = (artifact: Artifact) => artifact.folder === folder;
  const options = { libraries: isLibrary ? [lockable.owner ?? lockable.name] : [], skipToolchain: isLibrary, replaces };
  throwAll((await downloadAll(context, scope, job, options)).failures);
}

/** Fetches a library again. If a known project pins it, that one's lock holds and its scripts run there. */
export async function repairLibrary(context: Context, id: string, job: Job): Promise<void> {
  const { layout, host } = context;
  const folder = cacheFolder(layout, id);
  const [name, version, tail] = id.split('/');
  const named = tail === 'haxelib' ? `haxelib:/${name}#${version}` : undefined;
  const { source: recorded, classPaths } = readIntegrity({ layout, folder }) ?? {};
  const users = knownProjects(layout).flatMap(({ path }) => {
    const scope = orElse(() => openScope(host, path), undefined);
    const artifact =
      scope &&
      artifactsOf(context, scope).find((own) => own.folder === folder && own.address === (recorded ?? own.address));
    return scope && artifact ? { scope, artifact } : [];
  });
  const user = users.find(({ scope }) => isFile(lockFile(scope.folder))) ?? users[0];
  if (user) return repairArtifact(context, user.scope, user.artifact, job);
  const source = recorded ?? named;
  if (!source)
    throw new HaftError(
      'not-recorded',
      `Haft did not install ${id}, so it does not know its source.`,
      `Run ${commandLine('haft cache delete', id)}, and then \`haft download\` in a project that uses it.`,
    );
  const artifact = libraryArtifact(context, { source: parseSource(source), into: id, name, version, classPaths });
  await ensure(context, artifact, { signal: job.signal, replaces: true });
}
