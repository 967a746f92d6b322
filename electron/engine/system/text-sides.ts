import type { FileSides } from '../../../shared/contract/inside';
import { decodeText } from './text';

/** As git does, it looks for a zero near the start. UTF-16 has those too, and a mark. */
const isBinary = (bytes: Buffer | undefined) =>
  bytes?.subarray(0, 8000).includes(0) && !/^(\xff\xfe|\xfe\xff)/.test(bytes.toString('latin1', 0, 2));

/** Two versions of a file, for showing. */
export const textSides = (before: Buffer | undefined, after: Buffer | undefined): FileSides =>
  isBinary(before) || isBinary(after)
    ? { isBinary: true }
    : { before: before && decodeText(before), after: after && decodeText(after) };
