import { readFileSync, statSync } from 'node:fs';
import { errorCode, HaftError } from '../../../shared/errors';
import { formatBytes } from '../../../shared/format';
import { limits } from '../../../shared/limits';

export type TextEncoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'windows-1252';

export interface DecodedText {
  text: string;
  encoding: TextEncoding;
}

// Bytes 0x80 to 0x9f. Some Node versions decode this code page as Latin-1, so TextDecoder cannot be trusted with it.
const windows1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function decodeUtf16(bytes: Buffer, encoding: 'utf-16le' | 'utf-16be'): DecodedText {
  const even = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (encoding === 'utf-16be' ? even.swap16() : even).toString('utf16le');
  return { text: text.replace(/^\ufeff/, ''), encoding };
}

/** Decodes a file as people save them: by its byte-order mark, else as UTF-8, else as the Western code page. */
export function decodeText(bytes: Buffer): DecodedText {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return decodeUtf16(bytes, 'utf-16le');
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return decodeUtf16(bytes, 'utf-16be');
  try {
    const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    return text.startsWith('\ufeff') ? { text: text.slice(1), encoding: 'utf-8-bom' } : { text, encoding: 'utf-8' };
  } catch {
    const text = bytes
      .toString('latin1')
      .replace(/[\x80-\x9f]/g, (byte) => windows1252.charAt(byte.charCodeAt(0) - 0x80));
    return { text, encoding: 'windows-1252' };
  }
}

/** The reverse of `decodeText`. Text that the code page cannot hold becomes UTF-8 rather than being lost. */
export function encodeText({ text, encoding }: DecodedText): Buffer {
  if (encoding === 'utf-8-bom') return Buffer.from(`\ufeff${text}`);
  if (encoding === 'utf-16le') return Buffer.from(`\ufeff${text}`, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(`\ufeff${text}`, 'utf16le').swap16();
  if (encoding === 'windows-1252') {
    const codes = [...text].map((sign) =>
      windows1252.includes(sign) ? 0x80 + windows1252.indexOf(sign) : sign.charCodeAt(0),
    );
    if (codes.every((code) => code < 256)) return Buffer.from(codes);
  }
  return Buffer.from(text);
}

/** Reads a text file with its encoding, or gives nothing if there is no such file. */
export function readDecoded(file: string, mostBytes: number = limits.textFileBytes): DecodedText | undefined {
  try {
    const stats = statSync(file, { throwIfNoEntry: false });
    if (!stats) return undefined;
    // A link to a device or a pipe would be read for ever.
    if (!stats.isFile()) throw new HaftError('not-a-file', `${file} is not a regular file.`, 'Replace it with one.');
    if (stats.size > mostBytes) {
      throw new HaftError(
        'too-large',
        `${file} is ${formatBytes(stats.size)}, over the limit of ${formatBytes(mostBytes)} for a text file.`,
        'Check that it is the file you meant.',
      );
    }
    // Node reads UTF-8 several times as fast as bytes. Any other encoding leaves one of these signs.
    const text = readFileSync(file, 'utf8');
    return /[\0\ufeff\ufffd]/.test(text) ? decodeText(readFileSync(file)) : { text, encoding: 'utf-8' };
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export const readText = (file: string): string | undefined => readDecoded(file)?.text;

export const lineEndOf = (text: string): '\r\n' | '\n' => (text.includes('\r\n') ? '\r\n' : '\n');
