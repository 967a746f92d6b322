import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { commandLine } from '../../../shared/command-line';
import { during, HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { originOf } from '../../../shared/pins/origin';
import { formatSource, type Source } from '../../../shared/pins/source';
import { maskSecrets } from '../../../shared/secrets';
import { findManifest, type Manifest } from '../formats/manifest';
import { pinStatuses } from '../graph/pins/pin-status';
import { projectsUsingCache } from '../install/inventory/usage';
import { type Expectation, expectationOf, requireContents } from '../project/lock-file';
import { driverOf } from '../sources';
import { escapeForFolder } from '../sources/driver';
import type { Context } from '../storage/context';
import type { Layout } from '../storage/layout';
import type { WrittenHashes } from '../system/contents/listing';
import { describeArrival, type Recorded, type Staged } from '../system/contents/record';
import type { Environment } from '../system/host';
import { isFolder, isReallyInside } from '../system/paths';
import { installOnce, withScratch } from '../system/staging';
import type { Progress, TaskOptions } from '../system/tasks';
import { cacheFolder } from './cache-folder';
import { fetchAgain } from './fetch-again';
import { fitFolderName } from './folder-name';
import { cacheKeyOf, recordIntegrity } from './integrity';
import { libraryRoot } from './library-root';
import { holdsOtherSource, isNamedFor, markOrigin, publicSource } from './origin';
import { markHooksPending } from './pending-hooks';

interface Wanted {
  source: Source;
  /** Where it goes in the cache. If absent, the source must be pinned, and its manifest decides. */
  into?: string;
  /** Class paths that the pin expects, relative to the library's root. */
  classPaths?: readonly string[];
  expected?: Expectation;
  /** Fetches it even if it is there. */
  replaces?: boolean;
  /** Fails, instead of warning, if its submodules or LFS files cannot be had. */
  mustBeWhole?: boolean;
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
  const gaps: string[] = [];
  const onIncomplete = (message: string) => gaps.push(message);
  const root = await driverOf(source).fetch(context, source, { scratch, progress, chooseRoot, hashes, onIncomplete });
  const arrival = await describeArrival(root, hashes);
  for (const message of gaps) {
    if (wanted.mustBeWhole || (expected && expected.contents !== arrival.contents))
      throw new HaftError(
        'incomplete',
        message,
        'Mend the cause and try again. To go without them, pin the address of an archive of the library.',
      );
    // lix never fetches them, so pins that work with lix must work without them.
    context.events.emit('warning', {
      code: 'incomplete',
      message,
      hint: 'If the library needs them, mend the cause and run `haft doctor --fix`.',
    });
  }
  requireContents(publicSource(source), arrival.contents, expected);
  return { root, arrival };
}

export function recordLibrary(layout: Layout, { source, into, classPaths = [] }: Placed, record: Recorded): void {
  recordIntegrity(layout, { ...record, into, source: publicSource(source), classPaths });
}

/** Records a staged library, and gives its root, ready to be renamed into the cache. */
async function prepareLibrary(layout: Layout, wanted: Placed, { root, arrival }: Staged): Promise<string> {
  recordLibrary(layout, wanted, arrival);
  markOrigin(layout, wanted.into, wanted.source);
  const manifest = manifestIfReadable(root);
  if (manifest?.postDownload) markHooksPending(layout, cacheFolder(layout, wanted.into));
  else if (manifest) await makeClassPath(root, manifest);
  return root;
}

/** Two addresses cannot share a folder. It stays with the project that uses it, unless its name is the newcomer's. */
function requireUnclaimed(context: Context, { source, into }: Placed): void {
  const { layout, host } = context;
  if (isNamedFor(into, source)) return;
  const root = cacheFolder(layout, into);
  const pins = projectsUsingCache(context)
    .flatMap((folder) => pinStatuses({ folder, layout, env: host.env }))
    .filter((status) => status.root === root && !status.mismatch);
  if (pins.length === 0) return;
  throw new HaftError(
    'folder-taken',
    `Its folder ${into} holds the copy of another address, for ${listWords(pins.map(({ file }) => file))}.`,
    `Give it a folder of its own with ${commandLine('haft add', publicSource(source), 'as', into.split('/')[0] ?? '')}.`,
  );
}

/** Gives a library its place, unless it is there already. `supply` brings it into a scratch folder. */
export async function placeLibrary(
  context: Context,
  wanted: Placed,
  progress: Progress,
  supply: (scratch: string) => Promise<Staged>,
): Promise<void> {
  const { layout, host } = context;
  const destination = cacheFolder(layout, wanted.into);
  const place = { destination, staging: layout.cacheRecords, key: cacheKeyOf(wanted.into), platform: host.platform };
  const install = (fill: typeof supply) =>
    installOnce(place, progress, async (scratch) => prepareLibrary(layout, wanted, await fill(scratch)));
  if (holdsOtherSource(layout, wanted.into, wanted.source)) requireUnclaimed(context, wanted);
  else if (!wanted.replaces || !isFolder(destination)) return install(supply);
  // The old copy stays until the new one is whole.
  await withScratch(layout.cacheRecords, async (scratch) => {
    const staged = await supply(scratch);
    markHooksPending(layout, destination);
    await fetchAgain(context, [destination], () => install(async () => staged));
  });
}

async function fetchIntoCache(context: Context, wanted: Wanted, progress: Progress): Promise<string> {
  const fetch = (scratch: string) => fetchLibrary(context, wanted, scratch, progress);
  if (wanted.into !== undefined) {
    await placeLibrary(context, { ...wanted, into: wanted.into }, progress, fetch);
    return wanted.into;
  }
  return withScratch(context.layout.cacheRecords, async (scratch) => {
    const staged = await fetch(scratch);
    const into = intoFor(wanted.source, staged.root);
    await placeLibrary(context, { ...wanted, into }, progress, async () => staged);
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
