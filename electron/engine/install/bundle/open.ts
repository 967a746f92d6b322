import { statSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { errorCode, HaftError } from '../../../../shared/errors';
import { downloadKey, type Lockable, titleOf } from '../../../../shared/lock';
import { writeNightlyDate } from '../../cache/tool-artifacts';
import { unpack } from '../../system/archive/unpack';
import { linkTarget, type WrittenHashes } from '../../system/contents/listing';
import { downloadedFiles, integrityOf, type Staged } from '../../system/contents/record';
import type { Host } from '../../system/host';
import { isFile, isFolder } from '../../system/paths';
import type { Progress } from '../../system/tasks';
import { readText } from '../../system/text';
import { type BundleManifest, badBundle, manifestFile, parseManifest, portableSource } from './manifest';

/** A bundle, unpacked in a scratch folder, whose every item holds what its manifest says. */
export interface OpenBundle extends BundleManifest {
  find(wanted: Lockable): Staged | undefined;
}

function requireFile(file: string): number {
  if (isFile(file)) return statSync(file).size;
  const message = `The bundle ${file} ${isFolder(file) ? 'is a folder' : 'does not exist'}.`;
  throw new HaftError('no-bundle', message, 'Give the file that `haft bundle` wrote.');
}

function leadsOut({ integrity }: Staged): boolean {
  return Object.entries(downloadedFiles(integrity)).some(([name, hash]) => {
    const target = linkTarget(hash);
    return target !== undefined && posix.join(posix.dirname(name), target).split('/')[0] === '..';
  });
}

export async function openBundle(host: Host, file: string, scratch: string, progress: Progress): Promise<OpenBundle> {
  const size = requireFile(file);
  const hashes: WrittenHashes = new Map();
  progress.step('Unpacking');
  const folder = await unpack(file, join(scratch, 'bundle'), {
    address: file,
    platform: host.platform,
    signal: progress.signal,
    hashes,
    isOwn: true,
    chooseRoot: (unpacked) => unpacked,
    onRead: (done) => progress.bytes(done, size),
  }).catch((error) => {
    if (errorCode(error) === 'not-an-archive') throw badBundle(file, "is not a bundle of Haft's");
    throw error instanceof HaftError ? new HaftError(error.code, error.message, badBundle(file, '').hint) : error;
  });
  progress.step('Checking');
  const manifestPath = join(folder, manifestFile);
  const manifest = parseManifest(isFile(manifestPath) ? readText(manifestPath) : undefined, file);
  const items = new Map<string, Staged>();
  for (const [index, item] of manifest.items.entries()) {
    const root = join(folder, `${index}`);
    // If the folder were noted, it would be a file or a link.
    if (hashes.has(root)) throw badBundle(file, `is damaged: ${titleOf(item)} is not a folder`);
    await mkdir(root, { recursive: true });
    const staged = { root, integrity: await integrityOf(root, hashes) };
    if (leadsOut(staged)) throw badBundle(file, `was refused, because a link of ${titleOf(item)} points outside it`);
    if (staged.integrity.contents !== item.contents)
      throw badBundle(file, `is damaged: ${titleOf(item)} does not hold the files that were packed`);
    if (item.kind === 'haxe' && item.published !== undefined) await writeNightlyDate(root, item.published);
    items.set(downloadKey(item), staged);
  }
  return {
    ...manifest,
    find: (wanted) => items.get(downloadKey({ ...wanted, source: portableSource(wanted.source) })),
  };
}
