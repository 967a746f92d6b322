import { mkdir, open } from 'node:fs/promises';
import { join } from 'node:path';
import { errorMessage, HaftError } from '../../../../shared/errors';
import { limits as defaultLimits } from '../../../../shared/limits';
import { maskSecrets } from '../../../../shared/secrets';
import type { WrittenHashes } from '../contents/listing';
import { entriesOf } from '../paths';
import { createLinks } from './links';
import { type ArchiveLimits, TreeWriter } from './tree-writer';

export interface UnpackOptions {
  /** Where the archive came from, for messages. */
  address: string;
  platform: NodeJS.Platform;
  signal: AbortSignal;
  /** Picks the folder to keep. By default, wrapper folders are stripped. */
  chooseRoot?(unpacked: string): string;
  /** Where the script for other threads is. Without it, this one does all the work. */
  distFolder?: string;
  /** Told how many bytes of a tar have been read. */
  onRead?(bytes: number): void;
  limits?: ArchiveLimits;
  /** Haft packed it, so a backslash in it is part of a name, where the system allows that. */
  isOwn?: boolean;
  /** Filled as the files are written. */
  hashes?: WrittenHashes;
}

const packerDebris = new Set(['__MACOSX', '.DS_Store']);

/** `folder`, then each folder that is the only thing in the one before. */
export function wrapperChain(folder: string): string[] {
  const [only, ...others] = entriesOf(folder).filter(({ name }) => !packerDebris.has(name));
  return only?.isDirectory() && others.length === 0 ? [folder, ...wrapperChain(join(folder, only.name))] : [folder];
}

async function formatOf(file: string, address: string): Promise<'zip' | 'gzip' | 'tar'> {
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(512), 0, 512, 0).finally(() => handle.close());
  const start = buffer.toString('latin1', 0, bytesRead);
  if (start.startsWith('PK')) return 'zip';
  if (start.startsWith('\x1f\x8b')) return 'gzip';
  if (start.startsWith('ustar', 257)) return 'tar';
  const found = /^(\xef\xbb\xbf)?\s*</.test(start) ? 'a web page, not an archive' : 'not a zip or tar archive';
  const hint = 'A login page, a proxy or a mirror may be in the way.';
  throw new HaftError('not-an-archive', `${address} is ${bytesRead === 0 ? 'empty' : found}.`, hint);
}

/** Unpacks a zip, tar or tar.gz into the new folder `destination`, and gives the root of its contents. */
export async function unpack(file: string, destination: string, options: UnpackOptions): Promise<string> {
  const { platform, signal, limits = defaultLimits } = options;
  const address = maskSecrets(options.address);
  const format = await formatOf(file, address);
  const writer = new TreeWriter(
    destination,
    platform,
    limits,
    options.hashes,
    options.isOwn && platform !== 'win32' ? '/' : undefined,
  );
  await mkdir(destination, { recursive: true });
  try {
    if (format === 'zip') await (await import('./zip')).unpackZip(file, writer, signal, options.distFolder);
    else await (await import('./tar')).unpackTar(file, format === 'gzip', writer, options);
    const root = options.chooseRoot?.(destination) ?? wrapperChain(destination).at(-1) ?? destination;
    await createLinks(writer, root, platform);
    return root;
  } catch (error) {
    if (error instanceof HaftError)
      throw new HaftError(error.code, `The archive ${address}: ${error.message}.`, error.hint);
    if (signal.aborted || (error as { syscall?: string }).syscall) throw error;
    const hint = 'Try again. If it stays damaged, the copy on the server or the mirror is at fault.';
    throw new HaftError('damaged-archive', `The archive ${address} is damaged: ${errorMessage(error)}.`, hint);
  }
}
