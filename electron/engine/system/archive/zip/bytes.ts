import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const windowBytes = 1 << 19;

/** A file that is read half a megabyte at a time, since a call to the system for each small entry costs more than the rest. */
export class FileBytes {
  readonly size: number;
  private readonly descriptor: number;
  private window: Buffer = Buffer.alloc(0);
  private windowStart = 0;

  constructor(readonly file: string) {
    this.descriptor = openSync(file, 'r');
    this.size = fstatSync(this.descriptor).size;
  }

  at(start: number, length: number): Buffer {
    if (start + length > this.size) throw new Error('it ends too soon');
    const windowEnd = this.windowStart + this.window.length;
    if (start < this.windowStart || start + length > windowEnd) {
      // Only a reader that goes onward gains by reading ahead.
      const isOnward = start >= this.windowStart && start <= windowEnd + 4096;
      this.window = this.read(start, Math.max(length, isOnward ? Math.min(windowBytes, this.size - start) : 0));
      this.windowStart = start;
    }
    return this.window.subarray(start - this.windowStart, start - this.windowStart + length);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private read(start: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    for (let done = 0; done < length; ) {
      const count = readSync(this.descriptor, bytes, done, length - done, start + done);
      if (count === 0) throw new Error('it ends too soon');
      done += count;
    }
    return bytes;
  }
}
