import { open } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import * as zlib from 'node:zlib';
import crc32InScript from 'crc-32';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { pacer } from '../pace';
import { decodeText } from '../text';
import type { TreeWriter } from './tree-writer';

const endRecord = { signature: Buffer.from('PK\x05\x06', 'latin1'), length: 22 };
const searchedTailBytes = 1 << 20;
/** Archives and entries up to this size are handled in one piece, which is many times quicker than a stream. */
const smallBytes = 1 << 21;

// zlib.crc32 arrived in Node 20.15.
const crc32: (data: Uint8Array, seed: number) => number =
  zlib.crc32 ?? ((data: Uint8Array, seed: number) => crc32InScript.buf(data, seed | 0) >>> 0);

/** Opens a zip, first cutting off the stray bytes that some published ones carry after their end. */
async function openZip(file: string): Promise<{ zip: ZipFile; whole?: Buffer }> {
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const handle = await open(file, 'r+');
  try {
    const { size } = await handle.stat();
    const tail = Buffer.alloc(size <= smallBytes ? size : searchedTailBytes);
    await handle.read(tail, 0, tail.length, size - tail.length);
    const record = tail.lastIndexOf(endRecord.signature, Math.max(0, tail.length - endRecord.length));
    if (record < 0) throw new Error('its table of contents is missing');
    const end = Math.min(tail.length, record + endRecord.length + tail.readUInt16LE(record + endRecord.length - 2));
    if (size <= smallBytes) {
      const whole = tail.subarray(0, end);
      return { whole, zip: await promisify<Buffer, yauzl.Options, ZipFile>(yauzl.fromBuffer)(whole, options) };
    }
    await handle.truncate(size - tail.length + end);
  } finally {
    await handle.close();
  }
  return { zip: await promisify<string, yauzl.Options, ZipFile>(yauzl.open)(file, options) };
}

function listEntries(zip: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    zip.on('error', reject).on('end', () => resolve(entries));
    zip.on('entry', (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

function inflateInOnePiece(whole: Buffer, entry: Entry): Buffer {
  const header = entry.relativeOffsetOfLocalHeader;
  const start = header + 30 + whole.readUInt16LE(header + 26) + whole.readUInt16LE(header + 28);
  const packed = whole.subarray(start, start + entry.compressedSize);
  const room = Math.max(64, entry.uncompressedSize + 1);
  return entry.compressionMethod === 0
    ? packed
    : zlib.inflateRawSync(packed, { maxOutputLength: room, chunkSize: room });
}

async function readEntry(zip: ZipFile, whole: Buffer | undefined, entry: Entry, take: (chunk: Buffer) => void) {
  const isPlain = !entry.isEncrypted() && [0, 8].includes(entry.compressionMethod);
  const chunks =
    whole && isPlain && entry.uncompressedSize <= smallBytes
      ? [inflateInOnePiece(whole, entry)]
      : await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
  let checksum = 0;
  let size = 0;
  for await (const chunk of chunks) {
    checksum = crc32(chunk, checksum);
    size += chunk.length;
    take(chunk);
  }
  if (checksum !== entry.crc32 || size !== entry.uncompressedSize)
    throw new Error(`${nameOf(entry)} fails its checksum`);
}

function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  // Many packers write UTF-8 without saying so.
  const { text, encoding } = decodeText(fileNameRaw);
  return encoding === 'utf-8'
    ? text
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
}

export async function unpackZip(file: string, writer: TreeWriter, signal: AbortSignal): Promise<void> {
  const { zip, whole } = await openZip(file);
  try {
    writer.checkLimits(zip.entryCount, 0);
    const entries = await listEntries(zip);
    writer.checkLimits(
      0,
      entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0),
    );
    const pace = pacer();
    for (const entry of entries) {
      const name = nameOf(entry);
      const mode = entry.externalFileAttributes >>> 16;
      if (/[\\/]$/.test(name)) writer.addFolder(name);
      else if ((mode & 0o170000) === 0o120000 && entry.uncompressedSize < 4096) {
        const chunks: Buffer[] = [];
        await readEntry(zip, whole, entry, (chunk) => chunks.push(chunk));
        writer.addLink(name, Buffer.concat(chunks).toString());
      } else {
        const output = writer.addFile(name, mode, entry.uncompressedSize);
        await readEntry(zip, whole, entry, (chunk) => {
          signal.throwIfAborted();
          output.write(chunk);
        }).finally(output.close);
      }
      await pace();
    }
  } finally {
    zip.close();
  }
}
