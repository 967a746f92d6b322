import { dirname } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { classPathFlags, type HxmlLine, parseHxml, takesValue } from '../../../../shared/hxml';
import { limits } from '../../../../shared/limits';
import { readText } from '../../system/text';
import type { ProjectFolder } from '../scope';
import { expandKnownVariables, expandPercents, expandVariables } from '../variables';

export interface Token {
  text: string;
  /** `FILE:LINE`, or the place on the command line. */
  origin: string;
  /** The hxml files that are open around it, outermost first. */
  within: readonly string[];
}

/** A compiler flag with its value, or a word alone. */
export interface Option extends Token {
  value?: string;
  /** The value once the compiler has expanded its `%NAME%`, if it has any. */
  expanded?: string;
}

export const meaningOf = ({ value = '', expanded = value }: Option): string => expanded;

export function commandLineTokens(scope: ProjectFolder, args: readonly string[], cwd: string): Token[] {
  return args.map((text, index) => {
    const origin = `CLI arg#${index}`;
    return {
      text: text.startsWith('${') ? expandKnownVariables(scope, text, origin, { CWD: cwd }) : text,
      origin,
      within: [],
    };
  });
}

export type ReadHxml = (file: string, includedBy: string | undefined) => string | undefined;

/** Tokens to read from the front, into which hxml files can be spliced. */
export class TokenStream {
  private readonly reversed: Token[];
  private total = 0;

  constructor(
    private readonly scope: ProjectFolder,
    tokens: readonly Token[],
    /** Gathers every file that was asked for. */
    private readonly files: Set<string>,
    private readonly read: ReadHxml = (file) => readText(file),
  ) {
    this.reversed = [...tokens].reverse();
  }

  next(): Option | undefined {
    const token = this.reversed.pop();
    if (!token) return undefined;
    const [, flag = '', joined] = /^(--[\w-]+)=(.*)$/s.exec(token.text) ?? [];
    if (takesValue(flag)) return this.withValue({ ...token, text: flag }, joined ?? '');
    if (!takesValue(token.text)) return token;
    const value = this.reversed.pop()?.text;
    if (value !== undefined) return this.withValue(token, value);
    throw new HaftError('missing-value', `${token.origin}: ${token.text} needs a value.`, 'Add the value after it.');
  }

  private withValue(token: Token, value: string): Option {
    return value.includes('%') ? { ...token, value, expanded: expandPercents(this.scope, value) } : { ...token, value };
  }

  putBack(tokens: readonly Token[]): void {
    for (const token of [...tokens].reverse()) this.reversed.push(token);
  }

  rest(): Token[] {
    return this.reversed.splice(0).reverse();
  }

  /** Puts the tokens of `file` in place of the token that named it. */
  include(file: string, { origin, within }: Token, cwd: string, isPin = false): void {
    this.files.add(file);
    const text = this.read(file, within.at(-1));
    if (within.includes(file)) {
      const chain = [...within.slice(within.indexOf(file)), file].join(' → ');
      throw new HaftError('hxml-cycle', `${origin}: an hxml file includes itself (${chain}).`, 'Remove that line.');
    }
    if (text === undefined) {
      const hint =
        'Check the name. An hxml file is looked for in the working folder, not beside the file that includes it.';
      throw new HaftError('hxml-missing', `${within.length > 0 ? `${origin}: ` : ''}${file} does not exist.`, hint);
    }
    const lines = parseHxml(text, file);
    this.total += lines.length + 1;
    if (within.length >= limits.hxmlNesting || this.total > limits.compilerArguments) {
      const message = `${origin}: hxml files nest more than ${limits.hxmlNesting} deep, or give more than ${limits.compilerArguments} arguments.`;
      throw new HaftError('hxml-too-large', message, 'Include fewer files.');
    }
    const locals = { CWD: cwd, __dirname: dirname(file) };
    const inside = [...within, file];
    for (let index = lines.length - 1; index >= 0; index--) {
      const { word, value, line } = lines[index] as HxmlLine;
      const origin = `${file}:${line}`;
      const before = lines[index - 1];
      const flag = value === undefined && before?.value === undefined && !word.startsWith('-') ? before?.word : word;
      // In a command the environment is the shell's business. A pin's class path must not silently lead nowhere.
      const scope = /^--?cmd\b/.test(flag ?? '') ? { ...this.scope, env: {} } : this.scope;
      const expand = isPin && classPathFlags.has(flag ?? '') ? expandVariables : expandKnownVariables;
      for (const part of value === undefined ? [word] : [value, word]) {
        const text = part.startsWith('-') ? part : expand(scope, part, origin, locals);
        this.reversed.push({ text, origin, within: inside });
      }
    }
  }
}

export const isInclude = ({ text, value }: Option): boolean => value === undefined && text.endsWith('.hxml');

export const flatten = (options: readonly Option[]): string[] =>
  options.flatMap(({ text, value }) => (value === undefined ? [text] : [text, value]));
