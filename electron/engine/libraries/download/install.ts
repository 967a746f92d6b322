import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { during } from '../../../../shared/errors';
import { originOf } from '../../../../shared/pins/origin';
import { formatSource, type Source } from '../../../../shared/pins/source';
import { maskSecrets } from '../../../../shared/secrets';
import type { Context } from '../../project/context';
import type { Layout } from '../../project/layout';
import { type Expectation, expectationOf, requireContents } from '../../project/lock/lock-file';
import { findManifest, type Manifest } from '../../reader/formats/manifest';
import type { WrittenHashes } from '../../system/contents/listing';
import { describeArrival, type Recorded, type Staged } from '../../system/contents/record';
import type { Environment } from '../../system/host';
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
  expected?: Expectation;
}

type Placed = Wanted & { into: string };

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

/** A source as records and locks spell it. */
export const publicSource = (source: Source): string =>
  formatSource(withoutCredentials({ tokens: { lend: () => undefined } }, source));

/** What the project's lock says of a source, if anything. */
export const lockedSource = (env: Environment, project: string | undefined, source: Source): Expectation | undefined =>
  expectationOf(env, project, { kind: 'library', name: '', source: publicSource(source) });

/** Fetches a library into `scratch`, and checks it. */
export async function fetchLibrary(
  context: Context,
  wanted: Wanted,
  scratch: string,
  progress: Progress,
): Promise<Staged> {
  const { source, classPaths = [], expected } = wanted;
  const chooseRoot = (unpacked: string) => libraryRoot(unpacked, source, classPaths);
  const hashes: WrittenHashes = new Map();
  const root = await driverOf(source).fetch(context, source, { scratch, progress, chooseRoot, hashes });
  const arrival = await describeArrival(root, hashes);
  requireContents(publicSource(source), arrival.contents, expected);
  return { root, arrival };
}

export function recordLibrary(layout: Layout, { source, into, classPaths = [] }: Placed, record: Recorded): void {
  recordIntegrity(layout, { ...record, into, source: publicSource(source), classPaths });
}

/** Records a staged library, and gives its root, ready to be renamed into the cache. */
export async function prepareLibrary(layout: Layout, wanted: Placed, { root, arrival }: Staged): Promise<string> {
  recordLibrary(layout, wanted, arrival);
  const manifest = manifestIfReadable(root);
  if (manifest?.postDownload) markHooksPending(layout, cacheFolder(layout, wanted.into));
  else if (manifest) await makeClassPath(root, manifest);
  return root;
}

/** Gives a library its place, unless it is there already. `supply` brings it into a scratch folder. */
export function placeLibrary(
  { layout, host }: Context,
  wanted: Placed,
  progress: Progress,
  supply: (scratch: string) => Promise<Staged>,
): Promise<void> {
  const place = {
    destination: cacheFolder(layout, wanted.into),
    staging: layout.cacheRecords,
    key: cacheKeyOf(wanted.into),
    platform: host.platform,
  };
  return installOnce(place, progress, async (scratch) => prepareLibrary(layout, wanted, await supply(scratch)));
}

async function fetchIntoCache(context: Context, wanted: Wanted, progress: Progress): Promise<string> {
  const { layout, host } = context;
  const fetch = (scratch: string) => fetchLibrary(context, wanted, scratch, progress);
  if (wanted.into !== undefined) {
    await placeLibrary(context, { ...wanted, into: wanted.into }, progress, fetch);
    return wanted.into;
  }
  return withScratch(layout.cacheRecords, async (scratch) => {
    const staged = await fetch(scratch);
    const into = intoFor(wanted.source, staged.root);
    const destination = cacheFolder(layout, into);
    if (!isFolder(destination))
      await publishFolder(await prepareLibrary(layout, { ...wanted, into }, staged), destination, host.platform);
    return into;
  });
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
