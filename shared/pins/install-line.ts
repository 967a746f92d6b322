import { parseSource, type Source } from './source';

export interface DownloadStep {
  kind: 'download';
  source: Source;
  /** The folder inside the cache, exactly as written. Absent when the archive's manifest decides. */
  into?: string;
}

/** What an `@install` line asks for. Only a plain lix download is done without a shell. */
export type InstallStep = DownloadStep | { kind: 'shell'; command: string };

const flagsWithValue = new Set(['--haxelib-url', '--gh-credentials', '--gl-private-token']);

/** The words of a command, or nothing if a shell would do more with it than start one program. */
export function plainWords(command: string): string[] | undefined {
  const words: string[] = [];
  let word: string | undefined;
  let quote: string | undefined;
  for (const character of command) {
    if (quote !== "'" && '`$'.includes(character)) return undefined;
    if (quote) {
      if (character === quote) quote = undefined;
      else word += character;
    } else if (character === '"' || character === "'") {
      quote = character;
      word ??= '';
    } else if (/\s/.test(character)) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else if (';&|<>()'.includes(character)) return undefined;
    else word = (word ?? '') + character;
  }
  if (quote) return undefined;
  return word === undefined ? words : [...words, word];
}

function withFlags(source: Source, flags: Map<string, string | undefined>): Source {
  if (source.kind === 'haxelib') return { ...source, registry: source.registry ?? flags.get('--haxelib-url') };
  if (source.kind === 'github') return { ...source, credentials: source.credentials ?? flags.get('--gh-credentials') };
  if (source.kind === 'gitlab') return { ...source, token: source.token ?? flags.get('--gl-private-token') };
  return source;
}

export function parseInstallLine(command: string): InstallStep {
  const rest = plainWords(command) ?? [];
  const flags = new Map<string, string | undefined>();
  const words: string[] = [];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    if (word.startsWith('--')) flags.set(word, flagsWithValue.has(word) ? rest.shift() : undefined);
    else words.push(word);
  }
  const [program, verb, address, keyword, folder, surplus] = words;
  const hasFolder = (keyword === 'into' || keyword === 'as') && folder !== undefined;
  if (program !== 'lix' || verb !== 'download' || !address?.includes(':') || surplus || (keyword && !hasFolder)) {
    return { kind: 'shell', command };
  }
  const into = keyword === 'as' ? folder?.replace('#', '/') : folder;
  return { kind: 'download', source: withFlags(parseSource(address), flags), into };
}
