import { rm, rmdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { CacheEntry } from '../../../../shared/contract/cache';
import { HaftError } from '../../../../shared/errors';
import { didYouMean } from '../../../../shared/nearest';
import type { Context } from '../../project/context';
import { ancestors, isInside, isReallyInside } from '../../system/paths';
import { discardFolder } from '../../system/staging';
import { integrityFile } from './integrity';

/** Only what the cache lists can be named, so no id can reach outside it. */
export function findEntries(entries: readonly CacheEntry[], ids: readonly string[]): CacheEntry[] {
  return ids.flatMap((id) => {
    const exact = entries.filter((entry) => entry.id === id);
    const found =
      exact.length > 0
        ? exact
        : entries.filter(
            (entry) => entry.kind === 'library' && entry.id.startsWith(`${id.replace(/(?<!\/)\/+$/, '')}/`),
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
}

export async function deleteEntry({ layout, host }: Context, { id, kind, path }: CacheEntry): Promise<void> {
  if (kind !== 'library') return discardFolder(path, layout.staging, host.platform);
  if (!isReallyInside(layout.cache, dirname(path))) {
    throw new HaftError(
      'unsafe-folder',
      `${path} lies behind a link that leads out of the cache.`,
      'Delete it yourself if you mean to.',
    );
  }
  await discardFolder(path, layout.cacheRecords, host.platform);
  await rm(integrityFile(layout, id), { force: true });
  const parents = ancestors(dirname(path)).filter(
    (folder) => folder !== layout.cache && isInside(layout.cache, folder),
  );
  for (const parent of parents) await rmdir(parent).catch(() => undefined);
}
