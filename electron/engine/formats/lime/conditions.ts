import type { Element } from './xml';

export type Verdict = 'yes' | 'no' | 'maybe';

/** The names that a file sees. An included file gets a copy of the defines, and shares the environment. */
export interface Names {
  defines: Map<string, string>;
  environment: Map<string, string>;
  /** Where `${haxelib:NAME}` leads. */
  folderOf(library: string): string;
}

const mostSubstitutions = 100;
const longestValue = 10_000;

const comparisons: Record<string, (a: string, b: string) => boolean> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<=': (a, b) => a <= b,
  '<': (a, b) => a < b,
  '>=': (a, b) => a >= b,
  '>': (a, b) => a > b,
};

/** An unknown name stands for itself. Lime compares as text, versions too. */
function variableValue(name: string, names: Names): string {
  if (name.startsWith('haxelib:')) return names.folderOf(name.slice('haxelib:'.length));
  const known = names.defines.get(name) ?? names.environment.get(name);
  if (known !== undefined) return known;
  const packed = name.replaceAll(' ', '');
  const [sign, compare] = Object.entries(comparisons).find(([candidate]) => packed.includes(candidate)) ?? [];
  if (!sign || !compare) return name;
  const at = packed.indexOf(sign);
  return String(compare(variableValue(packed.slice(0, at), names), packed.slice(at + sign.length)));
}

/** Replaces `${NAME}`, the innermost first, so that `${${haxe} < 4.0}` works. */
export function substitute(text: string, names: Names): string {
  let result = text;
  for (let round = 0; round < mostSubstitutions && result.length < longestValue; round++) {
    const next = result.replace(/\$\{((?:(?!\$\{)[^}])*)\}/, (_, name: string) => variableValue(name, names));
    if (next === result) break;
    result = next;
  }
  return result;
}

const all = (verdicts: Verdict[]): Verdict =>
  verdicts.includes('no') ? 'no' : verdicts.includes('maybe') ? 'maybe' : 'yes';
const not = (verdict: Verdict): Verdict => (({ yes: 'no', no: 'yes', maybe: 'maybe' }) as const)[verdict];

/** `||` parts alternatives, and a space means "and". `judge` says whether a name is defined. */
function holds(condition: string, names: Names, judge: (name: string) => Verdict): Verdict {
  const word = (name: string) => (name === 'false' ? 'no' : name === '' || name === 'true' ? 'yes' : judge(name));
  const alternatives = condition.split('||').map((part) => all(substitute(part, names).split(/\s+/).map(word)));
  return not(all(alternatives.map(not)));
}

export function verdictOn({ attributes }: Element, names: Names, judge: (name: string) => Verdict): Verdict {
  const [when, unless] = [attributes.get('if'), attributes.get('unless')];
  return all([
    when === undefined ? 'yes' : holds(when, names, judge),
    unless === undefined ? 'yes' : not(holds(unless, names, judge)),
  ]);
}

/** An element's conditions as they are written. */
export const conditionsOf = ({ attributes }: Element): string[] =>
  ['if', 'unless'].flatMap((key) => (attributes.has(key) ? `${key} ${attributes.get(key)}` : []));
