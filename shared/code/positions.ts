/** The compiler counts code points; JavaScript counts UTF-16 units. */
export const codePointsBefore = (text: string, offset: number): number => [...text.slice(0, offset)].length;

/** The offset of a line and a column, both from 1 and the column in code points. What is too far is brought back. */
export function offsetAt(text: string, line: number, column = 1): number {
  const lines = text.split('\n');
  const index = Math.min(Math.max(line, 1), lines.length) - 1;
  const start = lines.slice(0, index).reduce((sum, { length }) => sum + length + 1, 0);
  return start + [...(lines[index] ?? '')].slice(0, Math.max(column - 1, 0)).join('').length;
}
