import { createReadStream } from 'node:fs';
import { dirname, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { Parser } from 'tar/parse';
import type { ReadEntry } from 'tar/read-entry';
import { pacer } from '../pace';
import type { TreeWriter } from './tree-writer';
import type { UnpackOptions } from './unpack';

const fileTypes = new Set(['File', 'OldFile', 'ContiguousFile']);

export async function unpackTar(
  file: string,
  isGzip: boolean,
  writer: TreeWriter,
  { signal, onRead }: Pick<UnpackOptions, 'signal' | 'onRead'>,
): Promise<void> {
  let closeOpenFile: (() => void) | undefined;
  const closeFile = () => {
    closeOpenFile?.();
    closeOpenFile = undefined;
  };
  const onReadEntry = (entry: ReadEntry) => {
    const { type, path, linkpath = '' } = entry;
    if (fileTypes.has(type)) {
      const output = writer.openFile(writer.placeFile(path, entry.size), entry.mode ?? 0);
      closeOpenFile = output.close;
      entry.on('data', output.write).on('end', closeFile);
    } else if (type === 'Directory') writer.addFolder(path);
    else if (type === 'SymbolicLink') writer.addLink(path, linkpath);
    else if (type === 'Link') writer.addLink(path, relative(dirname(writer.pathOf(path)), writer.pathOf(linkpath)));
    entry.resume();
  };
  const input = createReadStream(file, { highWaterMark: 1 << 18 });
  let damage: unknown;
  const parser = new Parser({ strict: true, onReadEntry }).on('error', (error: unknown) => {
    damage ??= error;
  });
  // The parser works synchronously, so what the writer throws comes out of these calls.
  const feed = async (chunks: AsyncIterable<Buffer>) => {
    const pace = pacer();
    let size = 0;
    for await (const chunk of chunks) {
      await pace();
      size += chunk.length;
      writer.checkLimits(0, size);
      onRead?.(input.bytesRead);
      parser.write(chunk);
      if (damage) throw damage;
    }
    parser.end();
    if (damage) throw damage;
  };
  // The pipeline may report the stream that it tore down instead of the reason.
  const sink = (chunks: AsyncIterable<Buffer>) =>
    feed(keepOpen(chunks)).catch((error) => {
      damage = error;
      throw error;
    });
  try {
    // Unzipping here, not in the parser, reads to the very end, where gzip keeps its checksum.
    await (isGzip
      ? pipeline(input, createGunzip({ chunkSize: 1 << 18 }), sink, { signal })
      : pipeline(input, sink, { signal }));
  } catch (error) {
    throw damage ?? error;
  } finally {
    closeFile();
  }
}

function keepOpen(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  const iterator = chunks[Symbol.asyncIterator]();
  return { [Symbol.asyncIterator]: () => ({ next: () => iterator.next() }) };
}
