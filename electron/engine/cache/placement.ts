import { join, relative } from 'node:path';
import { commandLine } from '../../../shared/command-line';
import { HaftError } from '../../../shared/errors';
import { listSome, listWords } from '../../../shared/format';
import type { DownloadStep } from '../../../shared/pins/install-line';
import { downloadOf } from '../../../shared/pins/pin';
import { PinFolder } from '../project/pins';
import type { Context } from '../storage/context';
import { knownProjects } from '../storage/known-projects';
import type { Layout } from '../storage/layout';
import type { Owner } from '../storage/records';
import { recordsBeside } from '../storage/records';
import type { Recorded, Staged } from '../system/contents/record';
import { removeTree } from '../system/files';
import { isFolder, isInside } from '../system/paths';
import { publishFolder } from '../system/staging';
import type { Artifact, Copy } from './artifact';
import { copyOf } from './artifact';
import { heldFolder, intoOf } from './cache-folder';
import type { IntegrityRecord } from './integrity';
import { editedFiles, installersFiles, readIntegrity, setIntegrity } from './integrity';
import { differencesMark, originMark, scriptsMark } from './marks';
import { holdsOtherSource, isNamedFor, markOrigin } from './origin';

export const setAsideFolders = ({ cacheRecords, toolRecords }: Layout): string[] =>
  [cacheRecords, toolRecords].map((records) => join(records, 'set-aside'));

/** Two addresses cannot share a folder. It stays with the project that uses it, unless its name is the newcomer's. */
export function requireUnclaimed(layout: Layout, { folder, source, address }: Artifact): void {
  const into = folder && intoOf(layout, folder);
  if (!into || !source || !holdsOtherSource(layout, into, source) || isNamedFor(into, source)) return;
  const claims = (step?: DownloadStep) => step?.into === into && !holdsOtherSource(layout, into, step.source);
  const files = [...knownProjects(layout).map(({ path }) => path), layout.root]
    .flatMap((project) => new PinFolder(project).all())
    .flatMap(({ file, pin }) => (pin && claims(downloadOf(pin)) ? file : []));
  if (files.length === 0) return;
  throw new HaftError(
    'folder-taken',
    `Its folder ${into} holds the copy of another address, for ${listWords(files)}.`,
    `Give it a folder of its own with ${commandLine('haft add', address, 'as', into.split('/')[0] ?? '')}.`,
  );
}

/**
 * Moves a copy out of its folder for `install`, and puts it back if that fails. Otherwise it is deleted, unless it has
 * files that would be lost. What lix downloaded has no record, so it is compared with its `successor`.
 */
async function replacing(context: Context, folder: string, successor: Recorded, install: () => Promise<void>) {
  const { layout, host, events } = context;
  const before = readIntegrity({ layout, folder });
  const name = relative(isInside(layout.cache, folder) ? layout.cache : layout.root, folder);
  const label = `${name.replace(/[^\w.]+/g, '-').slice(0, 80)}-${new Date().toISOString().replace(/[-:.]/g, '')}`;
  const aside = join(recordsBeside({ layout, folder }), 'set-aside', label);
  await publishFolder(folder, aside, host.platform);
  await install().catch(async (error) => {
    await publishFolder(aside, folder, host.platform);
    setIntegrity({ layout, folder }, before);
    throw error;
  });
  const edited = await editedFiles(
    aside,
    before && !before.isOnlyCopy ? before : { generated: installersFiles, ...successor },
  );
  if (edited.length === 0) return removeTree(aside);
  const message = `The old copy of ${name} differed in ${listSome(edited)}, so it was set aside as ${aside}.`;
  const hint = 'Take what you need from it. It stays in the list of the cache until you delete it.';
  events.emit('warning', { code: 'set-aside', message, hint });
}

/** The record comes first, so that a folder with its final name always has one. */
async function moveIn(
  { layout, host }: Context,
  from: string,
  folder: string,
  record?: IntegrityRecord,
): Promise<void> {
  setIntegrity({ layout, folder }, record);
  await publishFolder(from, folder, host.platform);
}

/** Moves a finished download to `copy.root`, in the place of whatever is there or in its folder. */
export async function putInPlace(context: Context, artifact: Artifact, { root, integrity }: Staged, copy: Copy) {
  const { layout } = context;
  const { source, address, classPaths } = artifact;
  const record = source ? { ...integrity, source: address, classPaths } : integrity;
  const install = async () => {
    if (source) {
      await removeTree(heldFolder(layout, copy.folder));
      scriptsMark.set({ layout, folder: copy.folder });
      markOrigin(layout, intoOf(layout, copy.folder), copy.root === copy.folder ? source : undefined);
    }
    await moveIn(context, root, copy.root, record);
  };
  await (isFolder(copy.folder) ? replacing(context, copy.folder, integrity, install) : install());
}

/** Gives a library that was held back its folder, where its scripts expect it. It tells whether it was held. */
export async function release(context: Context, artifact: Artifact): Promise<boolean> {
  const { layout } = context;
  const copy = copyOf(layout, artifact);
  if (!copy || copy.root === copy.folder) return false;
  const { folder, root } = copy;
  scriptsMark.set({ layout, folder }, {});
  markOrigin(layout, intoOf(layout, folder), artifact.source);
  await moveIn(context, root, folder, readIntegrity({ layout, folder: root }));
  setIntegrity({ layout, folder: root });
  return true;
}

/** Takes back `release`, for a library whose scripts have not finished. */
export async function holdBack(context: Context, folder: string): Promise<void> {
  const copy = { layout: context.layout, folder };
  await moveIn(context, folder, heldFolder(context.layout, folder), readIntegrity(copy));
  forgetCopy(copy);
}

export function forgetCopy(copy: Owner): void {
  setIntegrity(copy);
  for (const mark of [scriptsMark, originMark, differencesMark]) mark.set(copy);
}
