import { blankOut } from '../../../shared/code/blank-out';
import type { SymbolKind } from '../../../shared/contract/code';

export interface Declaration {
  name: string;
  kind: SymbolKind;
  line: number;
  /** The type that holds it. Absent for a type, and for a field of the module. */
  owner?: string;
  isPrivate: boolean;
}

const typeWords = new Set(['class', 'interface', 'enum', 'abstract', 'typedef']);
const notNames = new Set([
  ...typeWords,
  ...'function var final static public private inline extern override dynamic macro overload'.split(' '),
]);
const token = /\n|#(?:if|elseif)[ \t]+!?[\w.]+|#\w+|@:?[\w.]+|[A-Za-z_]\w*|\S/g;

/** The package, types and fields of a module, in every branch of #if. It needs no compiler and takes any text. */
export function declarationsIn(source: string): { pack: string; declarations: Declaration[] } {
  const code = blankOut(source);
  const declarations: Declaration[] = [];
  const branches: { depth: number; type?: Declaration }[] = [];
  let [line, depth, previous, isPrivate] = [1, 0, '', false];
  let type: Declaration | undefined;
  let expected: SymbolKind | undefined;
  for (const [word] of code.matchAll(token)) {
    if (word === '\n') line += 1;
    else if (/^#if\b/.test(word)) branches.push({ depth, type });
    // Each branch may open the same brace.
    else if (word.startsWith('#else')) ({ depth, type } = branches.at(-1) ?? { depth, type });
    else if (word === '#end') branches.pop();
    else if ('{(['.includes(word)) depth += 1;
    else if ('})]'.includes(word)) depth = Math.max(0, depth - 1);
    if (word === '\n' || word.startsWith('#') || word.startsWith('@')) continue;

    const isName = /^[A-Za-z_]/.test(word) && !notNames.has(word);
    const isConstructor = type?.kind === 'enum' && depth === 1 && /^[{;)]$/.test(previous);
    const kind = expected ?? (isConstructor ? 'constructor' : undefined);
    if (isName && kind) {
      const declaration = { name: word, kind, line, isPrivate, ...(depth > 0 && { owner: type?.name }) };
      declarations.push(declaration);
      if (depth === 0) type = typeWords.has(kind) ? declaration : undefined;
      isPrivate = false;
    }
    const holdsFields = depth === 0 || (depth === 1 && type);
    if (depth === 0 && typeWords.has(word)) expected = word as SymbolKind;
    else if (holdsFields && word === 'function') expected = 'function';
    else if (holdsFields && (word === 'var' || word === 'final')) expected = 'variable';
    else if (!notNames.has(word) && word !== '?') expected = undefined;
    if (word === 'private' && holdsFields) isPrivate = true;
    previous = word;
  }
  return { pack: /^\s*package\s+([\w.]+)/m.exec(code)?.[1] ?? '', declarations };
}
