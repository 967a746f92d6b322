import { HaftError } from './errors';

/** One meaningful line of an hxml file: `-cp src` is a flag with a value, `Main` is a word alone. */
export interface HxmlLine {
  word: string;
  value?: string;
  /** Counted from 1. */
  line: number;
}

export const libraryFlags: ReadonlySet<string> = new Set(['-lib', '--lib', '-L', '--library']);
export const classPathFlags: ReadonlySet<string> = new Set(['-cp', '-p', '--class-path']);
export const defineFlags: ReadonlySet<string> = new Set(['-D', '--define']);

const flagsWithValue: ReadonlySet<string> = new Set([
  ...libraryFlags,
  ...classPathFlags,
  ...defineFlags,
  ...`main js lua swf neko php cpp cppia cs java jvm python hl as3 xml json cmd dce resource swf-version swf-header
    swf-lib swf-lib-extern java-lib java-lib-extern net-lib net-std c-arg`
    .split(/\s+/)
    .flatMap((name) => [`-${name}`, `--${name}`]),
  ...`-m -r -x -w -C --cwd --run --macro --remap --connect --wait --display --server-listen --server-connect
    --custom-target -custom --custom-extension --hxb --hxb-lib -hxb-lib --haxe-version -libcp --undefine
    --neko-lib-path`.split(/\s+/),
]);

export const takesValue = (flag: string): boolean => flagsWithValue.has(flag);

export const splitLines = (text: string): string[] => text.split(/\r\n|\r|\n/);

export function unquote(text: string): string {
  const quote = text[0];
  return text.length > 1 && (quote === '"' || quote === "'") && text.endsWith(quote) ? text.slice(1, -1) : text;
}

export function refuseConflictMarkers(text: string, file: string): void {
  if (!text.includes('<<<<<<<') && !text.includes('>>>>>>>')) return;
  const index = splitLines(text).findIndex((line) => /^(<{7}|>{7})( |$)/.test(line));
  if (index < 0) return;
  throw new HaftError(
    'merge-conflict',
    `${file}:${index + 1} has an unresolved merge conflict.`,
    'Keep one side, remove the conflict markers, and save the file.',
  );
}

/** Reads hxml as the compiler does, except that a tab may also part a flag from its value. */
export function parseHxml(text: string, file: string): HxmlLine[] {
  refuseConflictMarkers(text, file);
  const lines: HxmlLine[] = [];
  splitLines(text).forEach((raw, index) => {
    const content = unquote(raw.trim());
    if (content === '' || content.startsWith('#')) return;
    const line = index + 1;
    const gap = content.startsWith('-') ? content.search(/[ \t]/) : -1;
    if (gap < 0) lines.push({ word: content, line });
    else lines.push({ word: content.slice(0, gap), value: unquote(content.slice(gap + 1).trim()), line });
  });
  return lines;
}

/** The values given to any of `flags`, whether on the flag's line, after `=`, or on the next line. */
export function valuesOf(lines: readonly HxmlLine[], flags: ReadonlySet<string>): string[] {
  return lines.flatMap(({ word, value }, index) => {
    if (flags.has(word)) return value ?? lines[index + 1]?.word ?? [];
    const equals = word.startsWith('--') ? word.indexOf('=') : -1;
    return equals > 0 && flags.has(word.slice(0, equals)) ? word.slice(equals + 1) : [];
  });
}

/** Splits `name:version`. `ndll:FOLDER` is a search path in disguise, not a library. */
export function parseLibraryReference(reference: string): { name: string; version?: string } | undefined {
  if (reference.startsWith('ndll:')) return undefined;
  const colon = reference.indexOf(':');
  return colon < 0 ? { name: reference } : { name: reference.slice(0, colon), version: reference.slice(colon + 1) };
}

/** The compiler hands a `-lib` value to haxelib through a shell, so it may be several names, quoted or with a comment. */
export function libraryWords(value: string): string[] {
  if (value.startsWith('ndll:') || !/[\s"';]/.test(value)) return [value];
  const words = value.replace(/(^|\s)#.*|;.*/s, '').match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  return words.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2')).filter((word) => !/^(-|$)/.test(word));
}

export function librariesIn(lines: readonly HxmlLine[]): { name: string; version?: string }[] {
  return valuesOf(lines, libraryFlags)
    .flatMap(libraryWords)
    .flatMap((reference) => parseLibraryReference(reference) ?? []);
}
