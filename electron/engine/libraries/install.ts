import { during } from '../../../shared/errors';
import { originOf } from '../../../shared/pins/origin';
import { formatSource, type Source } from '../../../shared/pins/source';
import { maskSecrets } from '../../../shared/secrets';
import type { Context } from '../project/context';
import { installOnce, publishFolder, withScratch } from '../system/staging';
import type { Progress, TaskOptions } from '../system/tasks';
import { cacheFolder } from './cache-folder';
import { recordIntegrity, shortHash } from './integrity';
import { libraryRoot } from './library-root';
import { readManifest } from './manifest';
import { driverOf } from './sources';
import { escapeForFolder } from './sources/driver';

export interface LibraryDownload extends Pick<TaskOptions, 'title' | 'signal' | 'retry'> {
  source: Source;
  /** Where it goes in the cache. If absent, the source must be pinned, and its manifest decides. */
  into?: string;
  /** Class paths that the pin expects, relative to the library's root. */
  classPaths?: readonly string[];
}

/** lix's folder for a pinned source whose contents are in `root`. */
export function intoFor(source: Source, root?: string): string {
  const driver = driverOf(source);
  const about = source.kind === 'haxelib' ? source : root === undefined ? undefined : readManifest(root);
  const name = escapeForFolder(about?.name ?? driver.fallbackName(source));
  return `${name}/${escapeForFolder(about?.version ?? '0.0.0')}/${driver.cacheTail(source)}`;
}

async function fetchIntoCache(context: Context, download: LibraryDownload, progress: Progress): Promise<string> {
  const { layout, host } = context;
  const { source, classPaths = [] } = download;
  const chooseRoot = (unpacked: string) => libraryRoot(unpacked, source, classPaths);
  const fetch = (scratch: string) => driverOf(source).fetch(context, source, { scratch, progress, chooseRoot });
  const record = (into: string, root: string) => recordIntegrity(layout, into, maskSecrets(formatSource(source)), root);
  const { into } = download;
  if (into === undefined) {
    return withScratch(layout.cacheRecords, async (scratch) => {
      const root = await fetch(scratch);
      const found = intoFor(source, root);
      const destination = cacheFolder(layout, found);
      await record(found, root);
      await publishFolder(root, destination, host.platform);
      return found;
    });
  }
  const place = {
    destination: cacheFolder(layout, into),
    staging: layout.cacheRecords,
    key: shortHash(into),
    platform: host.platform,
  };
  await installOnce(place, progress, async (scratch) => {
    const root = await fetch(scratch);
    await record(into, root);
    return root;
  });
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
