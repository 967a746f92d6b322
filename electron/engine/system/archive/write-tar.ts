import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream, readFileSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { Header, type HeaderData } from 'tar/header';
import { Pax } from 'tar/pax';
import { withPath } from '../files';

/** One entry of an archive. `verify` is given the SHA-256 of a file as it was read. */
export type TarEntry = { name: string } & (
  | { text: string }
  | { target: string }
  | { file: string; verify(hash: string): void }
);

const blockBytes = 512;
const chunkBytes = 1 << 20;

/** It has no time, owner or group, so the same files always give the same bytes, and tell nothing of the machine. */
function* headerOf(data: HeaderData & { path: string }): Generator<Buffer> {
  const header = new Header({ mode: 0o644, size: 0, uid: 0, gid: 0, mtime: new Date(0), type: 'File', ...data });
  const block = Buffer.alloc(blockBytes);
  if (header.encode(block)) yield new Pax({ path: data.path, linkpath: data.linkpath, size: data.size }).encode();
  yield block;
}

const paddingAfter = (size: number) => Buffer.alloc((blockBytes - (size % blockBytes)) % blockBytes);

async function* blocksOf(entry: TarEntry, onBytes: (count: number) => void): AsyncGenerator<Buffer> {
  const path = entry.name;
  if ('target' in entry) return yield* headerOf({ path, type: 'SymbolicLink', linkpath: entry.target, mode: 0o777 });
  if ('text' in entry) {
    const bytes = Buffer.from(entry.text);
    return yield* [...headerOf({ path, size: bytes.length }), bytes, paddingAfter(bytes.length)];
  }
  const { size, mode } = statSync(entry.file);
  yield* headerOf({ path, size, mode: mode & 0o111 ? 0o755 : 0o644 });
  const hash = createHash('sha256');
  const chunks: AsyncIterable<Buffer> | Buffer[] =
    size <= chunkBytes ? [readFileSync(entry.file)] : createReadStream(entry.file, { highWaterMark: chunkBytes });
  for await (const chunk of chunks) {
    hash.update(chunk);
    onBytes(chunk.length);
    yield chunk;
  }
  entry.verify(hash.digest('hex'));
  yield paddingAfter(size);
}

/** Streams entries into a new tar.gz, and tells how many bytes of their files it has read. */
export async function writeTarball(
  file: string,
  entries: Iterable<TarEntry>,
  { signal, onBytes }: { signal: AbortSignal; onBytes(count: number): void },
): Promise<void> {
  // Each write to gzip is a trip to another thread, so small pieces are gathered first.
  async function* chunks() {
    let pieces: Buffer[] = [];
    let size = 0;
    for (const entry of entries) {
      for await (const piece of blocksOf(entry, onBytes)) {
        pieces.push(piece);
        size += piece.length;
        if (size < chunkBytes / 4) continue;
        yield Buffer.concat(pieces);
        [pieces, size] = [[], 0];
      }
    }
    yield Buffer.concat([...pieces, Buffer.alloc(2 * blockBytes)]);
  }
  const output = createWriteStream(file, { flags: 'wx', flush: true });
  await pipeline(chunks, createGzip({ level: 3, chunkSize: chunkBytes / 4 }), output, { signal }).catch((error) => {
    throw error?.syscall === 'write' ? withPath(error, file) : error;
  });
}
