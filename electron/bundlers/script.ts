import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Problem } from '../../shared/problems/reader';
import { sourceOrEmpty } from '../engine/operations/bundlers';
import { isFile, withoutFileScheme } from '../engine/system/paths';

export interface SourceMap {
  version: number;
  file: string;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Script {
  code: string;
  map?: SourceMap;
}

/** The browser target's JavaScript, which is deleted once it has been read. */
export interface Built {
  script: string;
  /** Where it was built. */
  cwd: string;
  /** The path that `-js` names. */
  namedOutput: string;
  sizeReport: boolean;
  warn(text: string): void;
}

/** Gives a map real paths and the sources' text. Haxe writes file URLs, unescaped, and differently in each version. */
export function completeMap(map: SourceMap, scriptFile: string): SourceMap {
  const pathOf = (source: string) => resolve(dirname(scriptFile), withoutFileScheme(source));
  const sources = map.sources.map((source) => (source ? pathOf(source) : source));
  const { names = [], mappings } = map;
  return { version: 3, file: '', names, mappings, sources, sourcesContent: sources.map(sourceOrEmpty) };
}

export function readScript(file: string): Script {
  const code = readFileSync(file, 'utf8').replace(/\n\/\/# sourceMappingURL=.*\s*$/, '\n');
  if (!isFile(`${file}.map`)) return { code };
  return { code, map: completeMap(JSON.parse(readFileSync(`${file}.map`, 'utf8')), file) };
}

/** Errors or warnings, each with its details below it, as `FILE:LINE:COLUMN: message`. */
export function describeProblems(problems: readonly Problem[], kind: 'error' | 'warning'): string[] {
  const texts: string[] = [];
  let isWanted = false;
  for (const { kind: own, isDetail, message, place } of problems) {
    const text = place ? `${[place.file, place.line, place.column].filter(Boolean).join(':')}: ${message}` : message;
    if (!isDetail) isWanted = own === kind;
    if (isWanted) texts.push(isDetail ? `${texts.pop()}\n  ${text}` : text);
  }
  return texts;
}
