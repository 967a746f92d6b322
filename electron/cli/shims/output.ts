import { writeSync } from 'node:fs';
import { errorCode } from '../../../shared/errors';
import { lixFailureCode } from '../../engine/toolchain/shim-shortcuts';
import { explain } from '../output/explain';
import { printable } from '../output/terminal';

/** Writes without `process.stdout`, whose first use costs more than the rest of a `haxelib path`. */
function write(descriptor: 1 | 2, text: string): void {
  let rest = Buffer.from(text);
  try {
    while (rest.length > 0) rest = rest.subarray(writeSync(descriptor, rest));
  } catch (error) {
    // A full pipe is left to the stream. hxcpp closes the pipe once it has the line that it wants.
    if (errorCode(error) === 'EAGAIN')
      (descriptor === 1 ? process.stdout : process.stderr).on('error', () => 0).write(rest);
    else if (errorCode(error) !== 'EPIPE' && errorCode(error) !== 'EOF') throw error;
  }
}

export const writeError = (text: string): void => write(2, text);

export const writeLines = (lines: readonly string[]): void => write(1, lines.map((line) => `${line}\n`).join(''));

export function describeFailure(error: unknown): string[] {
  const { message, hint } = explain(error);
  return (hint ? [message, hint] : [message]).map(printable);
}

/** Prints an answer for another program. As in lix, a failure goes to stdout too, which is what callers show. */
export async function answer(lines: () => Promise<string[]>): Promise<number> {
  try {
    writeLines(await lines());
    return 0;
  } catch (error) {
    writeLines(describeFailure(error));
    return lixFailureCode;
  }
}
