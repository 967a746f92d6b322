import stringWidth from 'string-width';
import { paint, print, printable } from './terminal';

/** By the columns that a terminal gives it: a CJK letter takes two, and an accent none. */
export const padded = (text: string, width: number): string =>
  text + ' '.repeat(Math.max(0, width - stringWidth(text)));

/** Columns as wide as their longest cell, under a heading. */
export function printTable(heading: string[], rows: string[][]): void {
  const cells = rows.map((row) => row.map(printable));
  const widths = heading.map((title, column) =>
    cells.reduce((width, row) => Math.max(width, stringWidth(row[column] ?? '')), title.length),
  );
  const line = (row: string[]) =>
    row
      .map((cell, column) => padded(cell, widths[column] ?? 0))
      .join('  ')
      .trimEnd();
  print([paint('bold', line(heading), process.stdout), ...cells.map(line)].join('\n'));
}
