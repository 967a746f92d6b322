import { rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { CacheEntry, Deletion } from '../../../../shared/contract/cache';
import { during, HaftError, toFailure } from '../../../../shared/errors';
import { didYouMean } from '../../../../shared/nearest';
import { stagingFor } from '../../cache/cache-folder';
import { forgetCopy } from '../../cache/placement';
import type { Context } from '../../storage/context';
import type { Layout } from '../../storage/layout';
import { removeTree } from '../../system/files';
import { ancestors, isInside, isReallyInside } from '../../system/paths';
import { discardFolder } from '../../system/staging';
import { cachedEntries, type Listed } from './inventory';

/** Only what the cache lists can be named, so no id can reach outside it. */
export function findEntries(layout: Layout, ids: readonly string[]): Listed[] {
  const entries = cachedEntries(layout);
  const named = ids.flatMap((id) => {
    const exact = entries.filter((entry) => entry.id === id);
    const found =
      exact.length > 0
        ? exact
        : entries.filter(
            (entry) =>
              ['library', 'set-aside'].includes(entry.kind) && entry.id.startsWith(`${id.replace(/(?<!\/)\/+$/, '')}/`),
          );
    if (found.length > 0) return found;
    throw new HaftError(
      'not-cached',
      `The cache has nothing named ${id}.`,
      didYouMean(
        id,
        entries.map((entry) => entry.id),
      ) ?? 'Run `haft cache` to see what it has.',
    );
  });
  return [...new Set(named)];
}

async function deleteEntry({ layout, host }: Context, { kind, path }: CacheEntry): Promise<void> {
  if (kind === 'set-aside') return removeTree(path);
  if (kind === 'library' && !isReallyInside(layout.cache, dirname(path))) {
    throw new HaftError(
      'unsafe-folder',
      `${path} lies behind a link that leads out of the cache.`,
      'Delete it yourself if you mean to.',
    );
  }
  await discardFolder(path, stagingFor(layout, path), host.platform);
  forgetCopy({ layout, folder: path });
  const parents = ancestors(dirname(path)).filter(
    (folder) => folder !== layout.cache && isInside(layout.cache, folder),
  );
  for (const parent of parents) await rmdir(parent).catch(() => undefined);
}

/** One that cannot be deleted does not stop the rest, and is not counted. */
export async function deleteEntries(context: Context, entries: readonly CacheEntry[]): Promise<Deletion> {
  const result: Deletion = { deleted: [], failures: [] };
  for (const entry of entries) {
    await deleteEntry(context, entry).then(
      () => result.deleted.push(entry),
      (error) => result.failures.push(toFailure(during(`Could not delete ${entry.id}`, error))),
    );
  }
  return result;
}
