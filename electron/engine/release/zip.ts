import { closeSync, createWriteStream, openSync, readSync, statSync } from 'node:fs';
import { posix, relative } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import picomatch from 'picomatch';
import type { PackedFile } from '../../../shared/contract/release';
import { HaftError } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { unpack } from '../system/archive/unpack';
import { writeDraft } from '../system/atomic-write';
import { removeTree, renamePatiently } from '../system/files';
import type { Host } from '../system/host';
import { isFile, isFolder, withForwardSlashes } from '../system/paths';
import { walk } from '../system/walk';

/** What goes into a zip, by its name there: the path of a file, or the bytes themselves. */
export type Contents = Map<string, string | Buffer>;

const comment = 'Made by Haft';
// The same contents give the same zip.
const mtime = new Date(2000, 0, 1);

export const listOf = (contents: Contents): PackedFile[] =>
  [...contents]
    .map(([path, source]) => ({ path, bytes: typeof source === 'string' ? statSync(source).size : source.length }))
    .sort((a, b) => byCodeUnit(a.path, b.path));

function isOwnZip(file: string): boolean {
  const end = Buffer.alloc(comment.length);
  const descriptor = openSync(file, 'r');
  try {
    readSync(descriptor, end, 0, end.length, Math.max(0, statSync(file).size - end.length));
    return end.toString() === comment;
  } finally {
    closeSync(descriptor);
  }
}

/** Refuses a place where a zip would destroy something. Only one that the user has named may be another's zip. */
export function requireZipPlace(file: string, isNamed: boolean): string {
  if (!/\.zip$/i.test(file) || isFolder(file))
    throw new HaftError('bad-output', `${file} is not the name of a zip file.`, 'Name a file that ends in .zip.');
  if (!isNamed && isFile(file) && !isOwnZip(file))
    throw new HaftError('file-exists', `${file} exists, and Haft did not make it.`, 'Move it, or name another file.');
  return file;
}

/** The zip appears only once it is whole. Programs keep their right to be run. */
export async function writeZip(host: Host, contents: Contents, file: string, signal: AbortSignal): Promise<void> {
  const zip = new (await import('yazl')).ZipFile();
  const stream = zip.outputStream as Readable;
  zip.on('error', (error) => stream.destroy(error));
  const draft = writeDraft(file, '', { mode: 0o644, isExpendable: true });
  try {
    for (const { path } of listOf(contents)) {
      const source = contents.get(path) as string | Buffer;
      if (typeof source !== 'string') zip.addBuffer(source, path, { mtime, mode: 0o100644 });
      else zip.addFile(source, path, { mtime, mode: statSync(source).mode & 0o100 ? 0o100755 : 0o100644 });
    }
    zip.end({ comment, forceZip64Format: false });
    await pipeline(stream, createWriteStream(draft), { signal });
    await renamePatiently(draft, file, host.platform);
  } finally {
    await removeTree(draft);
  }
}

/** Gives the folder that it has unpacked into. */
export const unpackWhole = (host: Host, file: string, folder: string, signal: AbortSignal): Promise<string> =>
  unpack(file, folder, { address: file, platform: host.platform, signal, chooseRoot: (root) => root, isOwn: true });

export const isHidden = (path: string): boolean => /(^|\/)(\.|(Thumbs\.db|desktop\.ini)$)/.test(path);

/** The files below a folder that are not hidden, from it and with forward slashes. */
export const filesBelow = (folder: string, enters = (name: string) => !name.startsWith('.')): string[] =>
  walk(folder, { enters, takes: (name, path) => !isHidden(name) && isFile(path) }).files.map((file) =>
    withForwardSlashes(relative(folder, file)),
  );

/** Whether a path is one of these files, lies in one of these folders, or matches one of these patterns. */
export function matcherOf(patterns: readonly string[]): (path: string) => boolean {
  const plain = patterns.map(
    (pattern) => posix.normalize(pattern.replaceAll('\\', '/')).replace(/^\/|\/$/g, '') || '.',
  );
  const matches = picomatch(
    plain.flatMap((pattern) => (pattern === '.' ? '**' : [pattern, `${pattern}/**`])),
    { dot: true },
  );
  return (path) => matches(path) || plain.some((own) => path === own || path.startsWith(`${own}/`));
}
