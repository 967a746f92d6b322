import { isUtf8 } from 'node:buffer';
import yauzl, { type Entry } from 'yauzl';
import { pacer } from '../../pace';
import type { TreeWriter } from '../tree-writer';
import type { FileBytes } from './bytes';
import type { ZipEntry } from './entry';

const endRecord = { signature: Buffer.from('PK\x05\x06', 'latin1'), length: 22 };
const searchedTailBytes = 1 << 20;

/** Where the zip ends. Some published ones carry stray bytes after that. */
function endOf(zip: FileBytes): number {
  const tailStart = Math.max(0, zip.size - searchedTailBytes);
  const tail = zip.at(tailStart, zip.size - tailStart);
  const record = tail.lastIndexOf(endRecord.signature, Math.max(0, tail.length - endRecord.length));
  if (record < 0) throw new Error('its table of contents is missing');
  const commentLength = tail.readUInt16LE(record + endRecord.length - 2);
  return tailStart + Math.min(tail.length, record + endRecord.length + commentLength);
}

function readerOf(zip: FileBytes): yauzl.RandomAccessReader {
  class Reader extends yauzl.RandomAccessReader {
    override read(buffer: Buffer, offset: number, length: number, start: number, done: (error: Error | null) => void) {
      let failure: Error | null = null;
      try {
        zip.at(start, length).copy(buffer, offset);
      } catch (error) {
        failure = error as Error;
      }
      done(failure);
    }
  }
  return new Reader();
}

function plain(entry: Entry): ZipEntry {
  const { fileNameRaw, generalPurposeBitFlag, extraFields, compressionMethod } = entry;
  // Many packers write UTF-8 without saying so.
  const name = isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : yauzl.getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, false);
  if (entry.isEncrypted()) throw new Error(`${name} is encrypted`);
  if (compressionMethod !== 0 && compressionMethod !== 8)
    throw new Error(`${name} is packed by the unsupported method ${compressionMethod}`);
  return {
    name,
    mode: entry.externalFileAttributes >>> 16,
    size: entry.uncompressedSize,
    packedSize: entry.compressedSize,
    headerStart: entry.relativeOffsetOfLocalHeader,
    checksum: entry.crc32,
    isDeflated: compressionMethod === 8,
  };
}

/** Lists a zip's entries, and refuses at once one that says it is over the limits. */
export async function readTable(zip: FileBytes, writer: TreeWriter): Promise<ZipEntry[]> {
  const options = { autoClose: false, decodeStrings: false };
  const table = await yauzl.fromRandomAccessReaderPromise(readerOf(zip), endOf(zip), options);
  writer.checkLimits(table.entryCount, 0);
  const entries: ZipEntry[] = [];
  const pace = pacer();
  let bytes = 0;
  for await (const entry of table.eachEntry()) {
    entries.push(plain(entry));
    bytes += entry.uncompressedSize;
    if (entries.length % 128 === 0) await pace();
  }
  writer.checkLimits(0, bytes);
  return entries;
}
