import { createHash } from 'node:crypto';
import { closeSync, openSync, writeSync } from 'node:fs';
import { withPath } from '../files';

export interface OutputFile {
  write(chunk: Uint8Array): void;
  /** Gives the SHA-256 of what was written, which spares reading it again. */
  close(): string;
}

/** Small synchronous writes cost a fraction of asynchronous ones, and the callers yield between chunks. */
export function createFile(path: string, mode: number): OutputFile {
  const descriptor = openSync(path, 'w', mode & 0o111 ? 0o755 : 0o644);
  const hash = createHash('sha256');
  return {
    write(chunk) {
      hash.update(chunk);
      try {
        for (let done = 0; done < chunk.length; ) done += writeSync(descriptor, chunk, done);
      } catch (error) {
        throw withPath(error, path);
      }
    },
    close() {
      closeSync(descriptor);
      return hash.digest('hex');
    },
  };
}
