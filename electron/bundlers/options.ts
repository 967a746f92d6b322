import { HaftError } from '../../shared/errors';
import { listWords } from '../../shared/format';
import { didYouMean } from '../../shared/nearest';
import { splitWords } from '../../shared/words';

/** haxe-loader's options, which both bundlers take. `vite-types.d.cts` describes each. */
export interface HaxeOptions {
  debug: boolean;
  extra: string[];
  delayForNonJsBuilds: number;
  watch: string[];
  server?: string;
  ignoreWarnings: boolean;
  emitStdoutAsWarning: boolean;
  logCommand: boolean;
  sizeReport: boolean;
}

const isText = (value: unknown): value is string => typeof value === 'string';

/** Reads what the bundler's configuration gave. As in haxe-loader, any false value leaves an option out. */
export function readOptions(given: Record<string, unknown>): { options: HaxeOptions; warnings: string[] } {
  const invalid = (name: string, expected: string) =>
    new HaftError(
      'bad-option',
      `Haft's option ${name} must be ${expected}, not ${JSON.stringify(given[name])}.`,
      "Correct it in the bundler's configuration.",
    );
  const list = (name: string, fromText: (text: string) => string[]) => {
    const value = given[name] || [];
    if (isText(value)) return fromText(value);
    if (Array.isArray(value) && value.every(isText)) return value;
    throw invalid(name, 'text, or an array of texts');
  };
  const delayForNonJsBuilds = Number(given.delayForNonJsBuilds || 0);
  if (!(delayForNonJsBuilds >= 0)) throw invalid('delayForNonJsBuilds', 'a number of milliseconds');
  const server = given.server ? String(given.server) : undefined;
  if (server && !/^(\S+:)?\d+$/.test(server)) throw invalid('server', 'a port, or HOST:PORT');
  const options: HaxeOptions = {
    debug: Boolean(given.debug),
    extra: list('extra', splitWords),
    delayForNonJsBuilds,
    watch: list('watch', (path) => [path]),
    server,
    ignoreWarnings: Boolean(given.ignoreWarnings),
    emitStdoutAsWarning: Boolean(given.emitStdoutAsWarning),
    logCommand: Boolean(given.logCommand),
    sizeReport: Boolean(given.sizeReport),
  };
  const names = Object.keys(options);
  const warnings = Object.keys(given)
    .filter((name) => !names.includes(name))
    .map((name) => `Haft has no option ${name}. ${didYouMean(name, names) ?? `Its options are ${listWords(names)}.`}`);
  return { options, warnings };
}

/** A loader's options when they are written after its name: `?debug&watch[]=assets`, or `?{"debug":true}`. */
export function parseQuery(query: string): Record<string, unknown> {
  const text = query.replace(/^\?/, '');
  if (text.startsWith('{')) return JSON.parse(text);
  const given = new Map<string, unknown>();
  for (const pair of text.split(/[&,]/).filter(Boolean)) {
    const [, sign, name = '', isList, written] = /^([+-]?)(.*?)(\[\])?(?:=(.*))?$/s.exec(pair) ?? [];
    const value = written === undefined ? sign !== '-' : written !== 'false' && decodeURIComponent(written);
    given.set(name, isList ? [given.get(name) ?? [], value].flat() : value);
  }
  return Object.fromEntries(given);
}
