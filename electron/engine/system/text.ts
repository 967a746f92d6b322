import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { getBOMEncoding, legacyHookDecode } from '@exodus/bytes/encoding-lite.js';
import { errorCode, HaftError } from '../../../shared/errors';
import { formatBytes } from '../../../shared/format';
import { limits } from '../../../shared/limits';

/** Decodes by the byte-order mark, and else as UTF-8. */
export const decodeText = (bytes: Buffer): string => legacyHookDecode(bytes);

function isReadable(file: string, mostBytes: number): boolean {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) return false;
    // A link to a device or a pipe would be read for ever.
    if (!stats.isFile()) throw new HaftError('not-a-file', `${file} is not a regular file.`, 'Replace it with one.');
    if (stats.size <= mostBytes) return true;
    throw new HaftError(
      'too-large',
      `${file} is ${formatBytes(stats.size)}, over the limit of ${formatBytes(mostBytes)} for a text file.`,
      'Check that it is the file you meant.',
    );
  } catch (error) {
    if (errorCode(error) === 'ENOTDIR') return false;
    throw error;
  }
}

/** Reads a text file, or gives nothing if there is no such file. */
export function readTextUpTo(file: string, mostBytes: number = limits.textFileBytes): string | undefined {
  const text = isReadable(file, mostBytes) ? readFileSync(file, 'utf8') : undefined;
  // Node reads UTF-8 several times as fast as bytes. A byte-order mark leaves one of these signs.
  return text && /^[\ufeff\ufffd]/.test(text) ? decodeText(readFileSync(file)) : text;
}

export const readText = (file: string): string | undefined => readTextUpTo(file);

export const readBytes = (file: string): Buffer | undefined =>
  isReadable(file, limits.textFileBytes) ? readFileSync(file) : undefined;

/** A text to edit. `encode(text)` gives back the very bytes that it was made from, even those that are not valid. */
export interface EditableText {
  text: string;
  encode(edited: string): Buffer;
}

const utf8Sequence = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
const escapeBase = 0xdc00;

/** A byte that is not UTF-8 stands in the text as a lone surrogate, as with Python's `surrogateescape`. */
const escapeBytes = (bytes: Buffer) =>
  bytes.toString('latin1').replace(utf8Sequence, (sequence) => {
    const own = Buffer.from(sequence, 'latin1');
    return isUtf8(own) ? own.toString() : String.fromCharCode(...[...own].map((byte) => escapeBase + byte));
  });

const unescapeBytes = (text: string) =>
  text
    .split(/([\udc80-\udcff])/u)
    .map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - escapeBase) : Buffer.from(part)));

export function editableText(bytes: Buffer = Buffer.alloc(0)): EditableText {
  const encoding = getBOMEncoding(bytes);
  if (encoding === 'utf-16le' || encoding === 'utf-16be') {
    const end = bytes.length - (bytes.length % 2);
    const ordered = (units: Buffer) => (encoding === 'utf-16be' ? Buffer.from(units).swap16() : units);
    return {
      text: ordered(bytes.subarray(2, end)).toString('utf16le'),
      encode: (edited) => Buffer.concat([ordered(Buffer.from(`\ufeff${edited}`, 'utf16le')), bytes.subarray(end)]),
    };
  }
  const mark = bytes.subarray(0, encoding ? 3 : 0);
  return {
    text: escapeBytes(bytes.subarray(mark.length)),
    encode: (edited) => Buffer.concat([mark, ...unescapeBytes(edited)]),
  };
}

/** Reads a text file in order to change it, or gives nothing if there is no such file. */
export const readEditable = (file: string): EditableText | undefined =>
  isReadable(file, limits.textFileBytes) ? editableText(readFileSync(file)) : undefined;

export const lineEndOf = (text: string): '\r\n' | '\n' => (text.includes('\r\n') ? '\r\n' : '\n');
