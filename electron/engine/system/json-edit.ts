import { applyEdits, type JSONPath, modify } from 'jsonc-parser';
import { lineEndOf } from './text';

export type JsonChange = [path: JSONPath, value: unknown];

/** Sets values in a JSON text, and keeps its comments, its indentation and its line ends. `undefined` deletes. */
export function withJsonChanges(
  text: string,
  changes: readonly JsonChange[],
  getInsertionIndex?: () => number,
): string {
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '    ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol: lineEndOf(text) };
  return changes.reduce(
    (edited, [path, value]) =>
      applyEdits(edited, modify(edited, path, value, { formattingOptions, getInsertionIndex })),
    text,
  );
}
