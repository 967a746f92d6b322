import { HaftError } from '../errors';
import { blankOut } from './blank-out';

export interface TextEdit {
  from: number;
  to: number;
  insert: string;
}

/** A type's name as it is written in the source, with its package if it has one. */
export interface TypeMention {
  from: number;
  to: number;
  path: string;
}

const shortNameOf = (path: string) => path.slice(path.lastIndexOf('.') + 1);

/** The type under the cursor; failing that the nearest on the line, and one with a package before one without. */
export function typeMentionAt(text: string, offset: number): TypeMention | undefined {
  const start = text.slice(0, offset).lastIndexOf('\n') + 1;
  const line = blankOut(text).slice(start).split('\n', 1)[0] ?? '';
  if (/^\s*(import|using|package)\b/.test(line)) return undefined;
  const mentions = [...line.matchAll(/(?<![\w.])(?:[a-z_]\w*\.)*[A-Z]\w*/g)].map(({ 0: path, index }) => ({
    path,
    from: start + index,
    to: start + index + path.length,
  }));
  const distance = ({ from, to }: TypeMention) => Math.max(from - offset, offset - to, 0);
  const byDistance = mentions.filter(({ path }) => !path.startsWith('this.')).sort((a, b) => distance(a) - distance(b));
  return byDistance.find((mention) => distance(mention) === 0 || mention.path.includes('.')) ?? byDistance[0];
}

/** Where an import belongs: after the last line of the head that is outside any #if. */
function endOfHead(code: string): { at: number; follows?: string } {
  let end: { at: number; follows?: string } = { at: 0 };
  let depth = 0;
  for (const { 0: found, 1: word, index } of code.matchAll(/\b(package|import|using)\b[^;]*;|#\w+.*|\S/g)) {
    if (found.startsWith('#')) depth += (found.match(/#if\b/g)?.length ?? 0) - (found.match(/#end\b/g)?.length ?? 0);
    else if (!word) break;
    else if (depth === 0 && (word !== 'using' || end.follows !== 'import'))
      end = { at: index + found.length, follows: word };
  }
  return end;
}

/** The edit that imports a type; none if it is imported already. It fails if the short name is taken. */
export function importEdits(text: string, path: string): TextEdit[] {
  const code = blankOut(text);
  const name = shortNameOf(path);
  const imports = [...code.matchAll(/\bimport\s+([\w.]+)(?:\s+(?:as|in)\s+(\w+))?\s*;/g)];
  const taken = imports.find(([, other = '', alias]) => (alias ?? shortNameOf(other)) === name)?.[1];
  if (taken === path) return [];
  const declared = [...code.matchAll(/\b(?:class|interface|enum|abstract|typedef)\s+([A-Z]\w*)/g)];
  if (taken || declared.some(([, own]) => own === name)) {
    const message = `${name} already means ${taken ?? 'a type of its own'} in this file.`;
    throw new HaftError('name-taken', message, `Write ${path} in full.`);
  }
  const { at, follows } = endOfHead(code);
  if (!follows) return [{ from: 0, to: 0, insert: `import ${path};\n\n` }];
  // A comment at the end of the line stays with it.
  const from = at + (/^[ \t]*\/\/.*/.exec(text.slice(at))?.[0].length ?? 0);
  return [{ from, to: from, insert: `${follows === 'package' ? '\n' : ''}\nimport ${path};` }];
}

/** Imports a type, and writes its short name where it was mentioned. */
export const importAndShorten = (text: string, { from, to }: TypeMention, path: string): TextEdit[] => [
  ...importEdits(text, path),
  { from, to, insert: shortNameOf(path) },
];
