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

const wordPart = /[^\s"'`$;&|<>()]+|"[^"`$]*"|'[^']*'/g;
const wholeWord = new RegExp(`(?:${wordPart.source})+`, 'g');

/** The words of a command, or nothing if a shell would do more with it than start one program. */
export function plainWords(command: string): string[] | undefined {
  if (command.replace(wordPart, '').trim() !== '') return undefined;
  return (command.match(wholeWord) ?? []).map((quoted) => quoted.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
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
