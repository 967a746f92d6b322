/** An interface as its source declares it. */
export interface InterfaceShape {
  name: string;
  /** Each as written, or in full where an import says what it means. */
  parents: string[];
  /** Argument counts, by method. */
  methods: Map<string, number>;
}

const tokenPattern =
  /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|"(?:[^"\\]|\\[\s\S])*"?|'(?:[^'\\]|\\[\s\S])*'?|~\/(?:[^/\\\n]|\\.)*\/?|->|=>|[#@]?:?[\w.]+|\S/g;
const opening = new Set(['(', '{', '[', '<']);
const closing = new Set([')', '}', ']', '>']);

/** The tokens of a source, without comments. What stands inside `#if` is left out: only the compiler can decide it. */
function certainTokens(source: string): string[] {
  let depth = 0;
  return (source.match(tokenPattern) ?? []).filter((token) => {
    if (token === '#if') depth++;
    const isKept = depth === 0 && !/^\/[/*]/.test(token);
    if (token === '#end') depth = Math.max(0, depth - 1);
    return isKept;
  });
}

/** Removes the tokens up to the first `end` outside any brackets, and gives those of them that are outside brackets. */
function takeUntil(reversed: string[], end: string): string[] {
  const outer: string[] = [];
  const open: string[] = [];
  for (let token = reversed.pop(); token !== undefined; token = reversed.pop()) {
    if (open.length === 0 && token === end) break;
    if (open.length === 0) outer.push(token);
    if (opening.has(token)) open.push(token);
    // In `{ > Base, }` the sign closes nothing.
    else if (closing.has(token) && (token !== '>' || open.at(-1) === '<')) open.pop();
  }
  return outer;
}

function takeMethods(reversed: string[]): Map<string, number> {
  const methods = new Map<string, number>();
  for (let token = reversed.pop(); token !== undefined && token !== '}'; token = reversed.pop()) {
    if (token === '{') takeUntil(reversed, '}');
    if (token !== 'function') continue;
    const [name = ''] = takeUntil(reversed, '(');
    const list = takeUntil(reversed, ')');
    const commas = list.filter((part) => part === ',').length;
    methods.set(name, list.length === 0 || list.at(-1) === ',' ? commas : commas + 1);
  }
  return methods;
}

/** The interfaces in a Haxe source. It is read as text, since compiling it would run the project's macros. */
export function parseInterfaces(source: string): InterfaceShape[] {
  const reversed = certainTokens(source).reverse();
  const shapes: InterfaceShape[] = [];
  const imports: string[] = [];
  let prefix = '';
  for (let token = reversed.pop(); token !== undefined; token = reversed.pop()) {
    if (token === 'package' && reversed.at(-1) !== ';') prefix = `${reversed.pop()}.`;
    if (token === 'import') imports.push(reversed.pop() ?? '');
    if (token !== 'interface') continue;
    const [name, ...heading] = takeUntil(reversed, '{');
    const parents = heading
      .filter((_, index) => heading[index - 1] === 'extends')
      .map((parent) => imports.find((path) => path.endsWith(`.${parent}`)) ?? parent)
      // A compiled type's name leaves out its module.
      .map((parent) => parent.replace(/\b[A-Z]\w*\.(?=[A-Z])/, ''));
    shapes.push({ name: prefix + name, parents, methods: takeMethods(reversed) });
  }
  return shapes;
}
