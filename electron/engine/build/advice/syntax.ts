import { splitLines } from '../../../../shared/hxml';
import type { Problem } from '../../../../shared/problems/reader';
import { compareVersions, isSemanticVersion } from '../../../../shared/versions';
import type { FailedBuild } from './failed-build';
import { sourceOf } from './failed-build';

/** What each series of Haxe added to the syntax, newest first. */
const additions: [series: string, what: string, pattern: RegExp][] = [
  ['4.3', '`??`', /\?\?/],
  ['4.3', '`?.`', /[\w)\]]\?\.[A-Za-z_]/],
  ['4.3', 'a static variable in a function', /^\s+static\s+(var|final)\b/],
  ['4.3', 'a number with a separator or a suffix', /\b\d+(_\d+|[iuf](32|64))\b/],
  ['4.3', 'a default for a type parameter', /\b(class|interface|typedef|abstract|enum)\s+\w+<[^>]*=/],
  ['4.3', '`&&=` or `||=`', /(&&|\|\|)=/],
  ['4.2', 'an abstract class', /\babstract\s+((public|private)\s+)?(class|function)\b/],
  ['4.2', 'a field outside a class', /^(private\s+|inline\s+|macro\s+)*(function|var|final)\s+(?!class|interface)/],
  ['4.2', 'rest arguments', /[(,]\s*\.\.\.\w/],
  ['4.2', '`overload`', /\boverload\s+\w/],
  ['4.2', '`is` without parentheses', /\w\s+is\s+[\w.]+/],
  ['4.1', '`catch` without a type', /\bcatch\s*\(\s*\w+\s*\)/],
  ['4.0', '`final`, `enum abstract` or an arrow function', /\bfinal\s|\benum\s+abstract\b|\)\s*->/],
];

export const seriesOf = (version: string): string => version.split('.').slice(0, 2).join('.');

export const isSyntaxError = ({ message }: Problem): boolean =>
  /^(Unexpected|Expected|Missing [;)]|Invalid character|Keyword )/.test(message);

/** The series of Haxe whose syntax the first error stumbles over, if that is newer than the compiler. */
export function newerSyntaxIn({ errors: [error], scope: { version } }: FailedBuild) {
  if (!error?.place || !isSyntaxError(error) || !isSemanticVersion(version)) return undefined;
  const line = splitLines(sourceOf(error.place.file))[(error.place.line ?? 0) - 1] ?? '';
  const code = line.replace(/"[^"]*"|\/\/.*/g, '');
  const [series, what] =
    additions.find(([own, , pattern]) => compareVersions(`${own}.0`, version) > 0 && pattern.test(code)) ?? [];
  return series ? { series, what } : undefined;
}
