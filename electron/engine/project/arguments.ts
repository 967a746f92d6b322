import { dirname } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { parseHxml, takesValue } from '../../../shared/hxml';
import { limits } from '../../../shared/limits';
import { readText } from '../system/text';
import type { Scope } from './scope';
import { expandVariables } from './variables';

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
}

export function commandLineTokens(scope: Scope, args: readonly string[], cwd: string): Token[] {
  return args.map((text, index) => {
    const origin = `CLI arg#${index}`;
    return {
      text: text.startsWith('${') ? expandVariables(scope, text, origin, { CWD: cwd }) : text,
      origin,
      within: [],
    };
  });
}

/** Tokens to read from the front, into which hxml files can be spliced. */
export class TokenStream {
  private readonly reversed: Token[];
  private total = 0;

  constructor(
    private readonly scope: Scope,
    tokens: readonly Token[],
    /** Gathers every file that was read. */
    private readonly files: Set<string>,
  ) {
    this.reversed = [...tokens].reverse();
  }

  next(): Option | undefined {
    const token = this.reversed.pop();
    if (!token) return undefined;
    const [, flag = '', joined] = /^(--[\w-]+)=(.*)$/s.exec(token.text) ?? [];
    if (takesValue(flag)) return { ...token, text: flag, value: joined };
    if (!takesValue(token.text)) return token;
    const value = this.reversed.pop()?.text;
    if (value !== undefined) return { ...token, value };
    throw new HaftError('missing-value', `${token.origin}: ${token.text} needs a value.`, 'Add the value after it.');
  }

  rest(): Token[] {
    return this.reversed.splice(0).reverse();
  }

  /** Puts the tokens of `file` in place of the token that named it. */
  include(file: string, { origin, within }: Token, cwd: string): void {
    if (within.includes(file)) {
      const chain = [...within.slice(within.indexOf(file)), file].join(' → ');
      throw new HaftError('hxml-cycle', `${origin}: an hxml file includes itself (${chain}).`, 'Remove that line.');
    }
    const text = readText(file);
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
    this.files.add(file);
    const locals = { CWD: cwd, __dirname: dirname(file) };
    const inside = [...within, file];
    for (const { word, value, line } of lines.reverse()) {
      const place = `${file}:${line}`;
      for (const part of value === undefined ? [word] : [value, word]) {
        const expanded = part.startsWith('-') ? part : expandVariables(this.scope, part, place, locals);
        this.reversed.push({ text: expanded, origin: place, within: inside });
      }
    }
  }
}

export const isInclude = ({ text, value }: Option): boolean => value === undefined && text.endsWith('.hxml');

export const flatten = (options: readonly Option[]): string[] =>
  options.flatMap(({ text, value }) => (value === undefined ? [text] : [text, value]));
