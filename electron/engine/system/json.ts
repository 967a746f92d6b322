import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';
import { HaftError, orElse } from '../../../shared/errors';
import { refuseConflictMarkers, splitLines } from '../../../shared/hxml';
import { readText, readTextUpTo } from './text';

export type JsonObject = Record<string, unknown>;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const badJson = (place: string, cause: string) =>
  new HaftError(
    'bad-json',
    `${place} is not valid JSON: ${cause}.`,
    'Mend the file in an editor, or restore it from git.',
  );

function parseLeniently(text: string, file: string): unknown {
  refuseConflictMarkers(text, file);
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true });
  } catch {
    throw badJson(file, 'it is nested too deeply');
  }
  const [error] = errors;
  if (!error) return value;
  const cause = printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw badJson(`${file}:${splitLines(text.slice(0, error.offset)).length}`, text.trim() ? cause : 'it is empty');
}

/** Parses a JSON object, allowing comments and trailing commas. */
export function parseJsonObject(text: string, file: string): JsonObject {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    value = parseLeniently(text, file);
  }
  if (!isJsonObject(value)) throw badJson(file, 'it must hold an object, in { }');
  return value;
}

export function readJsonObject(file: string): JsonObject | undefined {
  const text = readText(file);
  return text === undefined ? undefined : parseJsonObject(text, file);
}

/** For a file that Haft can do without. */
export const readJsonIfValid = (file: string): JsonObject | undefined =>
  orElse(() => {
    const text = readTextUpTo(file, Number.POSITIVE_INFINITY);
    return text === undefined ? undefined : parseJsonObject(text, file);
  }, undefined);
