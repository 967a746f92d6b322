import { HaftError } from '../../../shared/errors';

const headerBytes = 4;
const longestMessageBytes = 256e6;

/** A message as the compiler frames it on a lasting connection: its length in bytes, then itself. */
export function frame(message: string | Buffer): Buffer {
  const body = Buffer.from(message);
  const header = Buffer.alloc(headerBytes);
  header.writeUInt32LE(body.length);
  return Buffer.concat([header, body]);
}

/** Gives a function that takes bytes as they come, and gives the messages that they complete. */
export function frameReader(): (chunk: Buffer) => Buffer[] {
  let chunks: Buffer[] = [];
  let size = 0;
  let needed = headerBytes;
  return (chunk) => {
    chunks.push(chunk);
    size += chunk.length;
    if (size < needed) return [];
    const messages: Buffer[] = [];
    let rest = Buffer.concat(chunks);
    for (;;) {
      needed = headerBytes + (rest.length < headerBytes ? 0 : rest.readUInt32LE());
      if (needed > longestMessageBytes) {
        const message = 'A message to or from the compilation server makes no sense.';
        throw new HaftError('server-garbled', message, 'Try again, which starts a new one.');
      }
      if (rest.length < needed) break;
      messages.push(rest.subarray(headerBytes, needed));
      rest = rest.subarray(needed);
    }
    chunks = [rest];
    size = rest.length;
    return messages;
  };
}

/** The messages in a stream of frames. An unfinished last one is dropped. */
export async function* framesOf(stream: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer, undefined> {
  const read = frameReader();
  for await (const chunk of stream) yield* read(chunk);
}
