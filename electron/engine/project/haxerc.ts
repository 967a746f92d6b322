import { join } from 'node:path';
import { applyEdits, modify } from 'jsonc-parser';
import { HaftError } from '../../../shared/errors';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { parseJsonObject } from '../system/json';
import { editableText, lineEndOf, readText } from '../system/text';

const resolveModes = ['scoped', 'mixed', 'haxelib'] as const;
export type ResolveMode = (typeof resolveModes)[number];

export interface Haxerc {
  version: string;
  resolveLibs: ResolveMode;
}

export const haxercName = '.haxerc';

export function parseHaxerc(text: string, file: string, defaultMode: ResolveMode = 'scoped'): Haxerc {
  const { version, resolveLibs } = parseJsonObject(text, file);
  const trimmed = typeof version === 'string' ? version.trim() : '';
  if (haxeVersionKind(trimmed) === 'invalid') {
    const cause =
      version === undefined ? 'has no "version"' : `has the version ${JSON.stringify(version)}, which Haft cannot use`;
    throw new HaftError('bad-haxerc', `${file} ${cause}.`, 'Give it a version in quotes, such as "version": "4.3.7".');
  }
  const mode = resolveModes.find((known) => known === (resolveLibs ?? defaultMode));
  if (!mode) {
    const message = `${file} has the unknown "resolveLibs" value ${JSON.stringify(resolveLibs)}.`;
    throw new HaftError('bad-haxerc', message, 'Use "scoped", "mixed" or "haxelib".');
  }
  return { version: trimmed, resolveLibs: mode };
}

export function readHaxerc(folder: string, defaultMode?: ResolveMode): Haxerc | undefined {
  const file = join(folder, haxercName);
  const text = readText(file);
  return text === undefined ? undefined : parseHaxerc(text, file, defaultMode);
}

/** A .haxerc with another version. All else in it stays; a new one is written as lix writes it. */
export function haxercWithVersion(
  file: string,
  current: Buffer | undefined,
  version: string,
  resolveLibs: ResolveMode = 'scoped',
): Buffer {
  const { text, encode } = editableText(current);
  if (!text.trim()) return Buffer.from(JSON.stringify({ version, resolveLibs }, null, 2));
  const hasVersion = 'version' in parseJsonObject(text, file);
  const formattingOptions = hasVersion ? undefined : { insertSpaces: true, tabSize: 2, eol: lineEndOf(text) };
  return encode(applyEdits(text, modify(text, ['version'], version, { formattingOptions })));
}
