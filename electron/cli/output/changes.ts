import { describePatchClash, markedClash } from '../../../shared/changes/words';
import type { PatchClash } from '../../../shared/contract/inside';
import type { ReleaseNote } from '../../../shared/pins/changes';
import { type Colour, paint, print, printable } from './terminal';

const lineColours: Record<string, Colour> = { '+': 'green', '-': 'red' };

export const paintChange = (line: string): string =>
  paint(lineColours[line.charAt(0)] ?? 'yellow', line, process.stdout);

export const releaseNoteLines = (notes: readonly ReleaseNote[]): string[] =>
  notes.map(({ version, notes: text }) => printable(`    ${version}: ${text.trim().replace(/\s*\n\s*/g, ' ')}`));

export function printPatchClashes(clashes: readonly PatchClash[]): void {
  for (const clash of clashes) {
    print(paint('red', printable(`x ${describePatchClash(clash)}`), process.stdout));
    if (clash.theirs !== undefined) print(printable(markedClash(clash).trimEnd().replace(/^/gm, '    ')));
  }
}
