import type { ReleaseNote } from '../../../shared/pins/changes';
import { type Colour, paint, printable } from './terminal';

const lineColours: Record<string, Colour> = { '+': 'green', '-': 'red' };

export const paintChange = (line: string): string =>
  paint(lineColours[line.charAt(0)] ?? 'yellow', line, process.stdout);

export const releaseNoteLines = (notes: readonly ReleaseNote[]): string[] =>
  notes.map(({ version, notes: text }) => printable(`    ${version}: ${text.trim().replace(/\s*\n\s*/g, ' ')}`));
