import { createHash } from 'node:crypto';

/** The start of a SHA-256. Stored files are named by it, so a caller's `length` must never change. */
export const digestOf = (contents: string | Uint8Array, length = 16): string =>
  createHash('sha256').update(contents).digest('hex').slice(0, length);
