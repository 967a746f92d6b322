import { join, posix } from 'node:path';
import { errorCode } from '../../../../shared/errors';
import { parseSource } from '../../../../shared/pins/source';
import type { LockableArtifact } from '../../cache/artifact';
import { cacheFolder } from '../../cache/cache-folder';
import { ensure, fetchChecked } from '../../cache/ensure';
import { readIntegrity } from '../../cache/integrity';
import { libraryArtifact } from '../../cache/library-artifact';
import { cacheMismatch, verifyCopy } from '../../cache/verify';
import type { Base } from '../../graph/pins/patches';
import { expectationOf } from '../../project/lock-file';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Layout } from '../../storage/layout';
import { hashTree } from '../../system/contents/listing';
import type { Job } from '../../system/job';
import { isFolder, namesIn } from '../../system/paths';
import { withScratch } from '../../system/staging';
import { readBytes } from '../../system/text';

/** A version's files as they were published. They may be in a scratch folder, and so last only for one call. */
export interface Original {
  base: Base;
  root: string;
  /** `path` counts from the class path. */
  read(path: string): Buffer | undefined;
  /** Set if the copy in the cache is not as it was published. */
  edited?: { root: string; artifact: LockableArtifact };
}

export const artifactOfBase = (context: Context, name: string, base: Base): LockableArtifact =>
  libraryArtifact(context, { ...base, name, source: parseSource(base.source), classPaths: [base.classPath] });

/** Lends a version's files. An edited copy in the cache would spoil a merge, so then they are fetched anew. */
export async function withOriginal<Result>(
  { context, scope, job: { signal } }: { context: Context; scope: Pick<Scope, 'folder'>; job: Pick<Job, 'signal'> },
  name: string,
  base: Base,
  work: (original: Original) => Result | Promise<Result>,
): Promise<Result> {
  const artifact = artifactOfBase(context, name, base);
  const cached = await ensure(context, artifact, { signal, project: scope.folder });
  const lend = (root: string, edited?: Original['edited']) =>
    work({ base, root, edited, read: (path) => readBytes(join(root, base.classPath, path)) });
  const isWhole = await verifyCopy(context, artifact, cached.root, { signal, trust: () => false }).then(
    () => true,
    (error) => (errorCode(error) === cacheMismatch ? false : Promise.reject(error)),
  );
  if (isWhole) return lend(cached.root);
  return withScratch(context.layout.cacheRecords, async (scratch) => {
    const expected = expectationOf(context.host.env, scope.folder, artifact.lockable);
    const task = { id: scratch, title: artifact.title, detail: artifact.origin, outcome: 'Checked', signal };
    const { root } = await context.tasks.run(task, (progress) =>
      fetchChecked(context, artifact, { expected }, scratch, progress),
    );
    return lend(root, { root: cached.root, artifact });
  });
}

/**
 * The files that a patched one must have beside it to mean what it did. The compiler looks for `import.hx` only above a
 * file itself, and the first class path with `Window.hx` hides every other's `Window.js.hx`.
 */
export function companionsOf({ root, base }: Original, path: string): string[] {
  const folders = path.split('/').map((_, depth, parts) => parts.slice(0, depth).join('/'));
  const module = posix.basename(path, '.hx');
  const isVariant = (name: string) => name.endsWith('.hx') && name.startsWith(`${module}.`) && name !== `${module}.hx`;
  return folders.flatMap((folder, depth) =>
    namesIn(join(root, base.classPath, folder))
      .filter((name) => name === 'import.hx' || (depth === folders.length - 1 && isVariant(name)))
      .map((name) => posix.join(folder, name))
      .filter((other) => other !== path),
  );
}

/** The Haxe files of a cached copy that have changed since Haft installed it. It asks no source. */
export async function editsInCache(layout: Layout, { into }: Base): Promise<string[]> {
  const folder = cacheFolder(layout, into);
  const record = readIntegrity({ layout, folder });
  if (!record || !isFolder(folder)) return [];
  const listing = await hashTree(folder, { needsHash: (name) => name.endsWith('.hx') });
  return Object.keys(listing).filter(
    (name) => name.endsWith('.hx') && listing[name] !== record.files[name] && !record.generated?.includes(name),
  );
}
