import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { during } from '../../../../shared/errors';
import { originOf } from '../../../../shared/pins/origin';
import { formatSource, type Source } from '../../../../shared/pins/source';
import { maskSecrets } from '../../../../shared/secrets';
import type { Context } from '../../project/context';
import { findManifest, type Manifest } from '../../reader/formats/manifest';
import type { WrittenHashes } from '../../system/contents/listing';
import { describeArrival } from '../../system/contents/record';
import { isFolder, isReallyInside } from '../../system/paths';
import { installOnce, publishFolder, withScratch } from '../../system/staging';
import type { Progress, TaskOptions } from '../../system/tasks';
import { cacheFolder } from '../cache/cache-folder';
import { fitFolderName } from '../cache/folder-name';
import { cacheKeyOf, recordIntegrity } from '../cache/integrity';
import { markHooksPending } from '../hooks/pending-hooks';
import { driverOf } from '../sources';
import { withoutCredentials } from '../sources/credentials';
import { escapeForFolder } from '../sources/driver';
import { libraryRoot } from './library-root';

interface Wanted {
  source: Source;
  /** Where it goes in the cache. If absent, the source must be pinned, and its manifest decides. */
  into?: string;
  /** Class paths that the pin expects, relative to the library's root. */
  classPaths?: readonly string[];
}

export type LibraryDownload = Wanted & Pick<TaskOptions, 'title' | 'signal' | 'retry'>;

/** lix's folder for a pinned source whose contents are in `root`. Signs that would break the pin's line are replaced too. */
export function intoFor(source: Source, root?: string): string {
  const driver = driverOf(source);
  const about =
    source.kind === 'haxelib'
      ? source
      : root === undefined
        ? undefined
        : findManifest(root, driver.fallbackName(source));
  const parts = [about?.name ?? driver.fallbackName(source), about?.version ?? '0.0.0'].map(escapeForFolder);
  const into = [...parts, ...driver.cacheTail(source).split('/')].map(fitFolderName).join('/');
  return into.replace(/[\s\p{Cc}"<>|\\`{}]/gu, '_');
}

function manifestIfReadable(root: string): Manifest | undefined {
  try {
    return findManifest(root);
  } catch {
    return undefined;
  }
}

/** haxelib does not mind a `classPath` that was never published, but lix does, and it would look like damage. */
async function makeClassPath(root: string, { folder, classPath }: Manifest): Promise<void> {
  const path = join(root, folder, classPath);
  if (isReallyInside(root, path)) await mkdir(path, { recursive: true }).catch(() => undefined);
}

/** Fetches a library into `scratch` and records its contents, ready to be renamed into the cache. */
export async function stageLibrary(
  context: Context,
  wanted: Wanted,
  scratch: string,
  progress: Progress,
): Promise<{ root: string; into: string }> {
  const { layout } = context;
  const { source, classPaths = [] } = wanted;
  const chooseRoot = (unpacked: string) => libraryRoot(unpacked, source, classPaths);
  const hashes: WrittenHashes = new Map();
  const root = await driverOf(source).fetch(context, source, { scratch, progress, chooseRoot, hashes });
  const into = wanted.into ?? intoFor(source, root);
  const destination = cacheFolder(layout, into);
  if (wanted.into === undefined && isFolder(destination)) return { root, into };
  const about = { into, source: formatSource(withoutCredentials(context, source)), classPaths };
  recordIntegrity(layout, { ...about, ...(await describeArrival(root, hashes)) });
  const manifest = manifestIfReadable(root);
  if (manifest?.postDownload) markHooksPending(layout, destination);
  else if (manifest) await makeClassPath(root, manifest);
  return { root, into };
}

async function fetchIntoCache(context: Context, wanted: Wanted, progress: Progress): Promise<string> {
  const { layout, host } = context;
  const { into } = wanted;
  if (into === undefined) {
    return withScratch(layout.cacheRecords, async (scratch) => {
      const staged = await stageLibrary(context, wanted, scratch, progress);
      await publishFolder(staged.root, cacheFolder(layout, staged.into), host.platform);
      return staged.into;
    });
  }
  const place = {
    destination: cacheFolder(layout, into),
    staging: layout.cacheRecords,
    key: cacheKeyOf(into),
    platform: host.platform,
  };
  await installOnce(place, progress, async (scratch) => (await stageLibrary(context, wanted, scratch, progress)).root);
  return into;
}

/** Downloads a library into lix's cache, as a task, and gives its `into`. */
export function installLibrary(context: Context, download: LibraryDownload): Promise<string> {
  const { source, into, title, signal, retry } = download;
  const id = into === undefined ? maskSecrets(formatSource(source)) : cacheFolder(context.layout, into);
  return context.tasks.run({ id, title, detail: originOf(source).label, signal, retry }, (progress) =>
    fetchIntoCache(context, download, progress).catch((error) => {
      throw during(`Could not download ${title}`, error);
    }),
  );
}
