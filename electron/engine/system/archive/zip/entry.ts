import { pipeline, Readable } from 'node:stream';
import * as zlib from 'node:zlib';
import crc32InScript from 'crc-32';
import type { FileBytes } from './bytes';

/** Plain data, so that it can be sent to another thread. */
export interface ZipEntry {
  name: string;
  mode: number;
  size: number;
  packedSize: number;
  headerStart: number;
  checksum: number;
  isDeflated: boolean;
}

const localHeader = { signature: 0x04034b50, length: 30 };
const chunkBytes = 1 << 19;

// zlib.crc32 arrived in Node 20.15.
const crc32: (data: Uint8Array, seed: number) => number =
  zlib.crc32 ?? ((data: Uint8Array, seed: number) => crc32InScript.buf(data, seed | 0) >>> 0);

const failsChecksum = ({ name }: ZipEntry) => new Error(`${name} fails its checksum`);

function startOf(zip: FileBytes, { name, headerStart }: ZipEntry): number {
  const header = zip.at(headerStart, localHeader.length);
  if (header.readUInt32LE(0) !== localHeader.signature) throw new Error(`${name} is not where it is listed`);
  return headerStart + localHeader.length + header.readUInt16LE(26) + header.readUInt16LE(28);
}

/** Many times quicker than a stream, for an entry that fits in memory. */
export function readInOnePiece(zip: FileBytes, entry: ZipEntry): Buffer {
  const packed = zip.at(startOf(zip, entry), entry.packedSize);
  const room = Math.max(64, entry.size + 1);
  const bytes = entry.isDeflated ? zlib.inflateRawSync(packed, { maxOutputLength: room, chunkSize: room }) : packed;
  if (bytes.length !== entry.size || crc32(bytes, 0) !== entry.checksum) throw failsChecksum(entry);
  return bytes;
}

export async function* readInChunks(zip: FileBytes, entry: ZipEntry): AsyncGenerator<Buffer> {
  const start = startOf(zip, entry);
  function* packed() {
    for (let done = 0; done < entry.packedSize; done += chunkBytes)
      yield zip.at(start + done, Math.min(chunkBytes, entry.packedSize - done));
  }
  const chunks: AsyncIterable<Buffer> | Iterable<Buffer> = entry.isDeflated
    ? pipeline(
        Readable.from(packed(), { highWaterMark: 1 }),
        zlib.createInflateRaw({ chunkSize: chunkBytes }),
        // A failure comes out of the loop below.
        () => undefined,
      )
    : packed();
  let checksum = 0;
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > entry.size) break;
    checksum = crc32(chunk, checksum);
    yield chunk;
  }
  if (checksum !== entry.checksum || size !== entry.size) throw failsChecksum(entry);
}
