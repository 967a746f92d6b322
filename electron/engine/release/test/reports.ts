import { join, resolve } from 'node:path';
import { orElse } from '../../../../shared/errors';
import { splitLines } from '../../../../shared/hxml';
import type { LogLine } from '../../../../shared/log';
import { memoize } from '../../../../shared/memoize';
import type { Problem } from '../../../../shared/problems/reader';
import { plainText } from '../../../../shared/problems/terminal-text';
import { isFile, namesIn } from '../../system/paths';
import { readText } from '../../system/text';

// What utest, haxe.unit, munit, buddy and tink_testrunner print.

/** The last line of each one's report, and how it reads after a failure. */
const summaries: [line: RegExp, failure: RegExp][] = [
  [/^results: /, /SOME TESTS FAILURES/],
  [/^(OK|FAILED) \d+ tests, \d+ failed/, /^FAILED/],
  [/^Tests: \d+ +Passed: \d+/, /(Failed|Errors): [1-9]/],
  [/^\d+ specs, \d+ failures/, /, [1-9]\d* failures/],
  [/^\d+ Assertions? +\d+ Success/, / [1-9]\d* (Failure|Error)/],
];

/** Under Node, some of them fail and still exit with 0. */
export function reportsFailure(lines: readonly string[]): boolean {
  return summaries.some(([summary, failure]) => failure.test(lines.findLast((line) => summary.test(line)) ?? ''));
}

/** A line without its colours, and without the place that `trace` puts in front. */
export const reportLine = ({ text }: LogLine): string =>
  plainText(text)
    .replace(/^\S+\.hx:\d+: ?/, '')
    .trimEnd();

/** Reports name a class, which may be in a module of another name. */
function fileOfClass(classPaths: readonly string[], name: string): string | undefined {
  const pack = name.split('.');
  const type = pack.pop() ?? '';
  const folders = classPaths.map((path) => join(path, ...pack));
  const declares = (file: string) => new RegExp(`\\bclass\\s+${type}\\b`).test(orElse(() => readText(file), '') ?? '');
  return (
    folders.map((folder) => join(folder, `${type}.hx`)).find(isFile) ??
    folders
      .flatMap((folder) => namesIn(folder).flatMap((own) => (own.endsWith('.hx') ? join(folder, own) : [])))
      .find(declares)
  );
}

const mostFailures = 200;

/** The failed assertions in a report. `folders` are the working folder and the class paths. */
export function failedAssertions(lines: readonly string[], folders: readonly string[]): Problem[] {
  const fileOf = memoize((name: string) => fileOfClass(folders, name));
  const problems: Problem[] = [];
  const add = (message: string, file: string | undefined, line: number) =>
    problems.push({ kind: 'error', message, ...(file && { place: { file, line } }) });
  const lineOfTest = (file: string | undefined, test: string) =>
    splitLines((file && readText(file)) || '').findIndex((line) => new RegExp(`function\\s+${test}\\b`).test(line)) +
      1 || 1;
  let [type, test] = ['', ''];
  for (const [index, text] of lines.entries()) {
    if (problems.length >= mostFailures) break;
    const match = (pattern: RegExp) => pattern.exec(text)?.groups as Record<string, string> | undefined;
    if (/^([a-z_]\w*\.)*[A-Z]\w*$/.test(text)) type = text;
    const heading = match(/^ {2}(?<name>\w+): (?<result>OK|FAILURE|ERROR|WARNING) (?<marks>[.A-Z]*)$/);
    if (heading) test = heading.result === 'OK' ? '' : (heading.name ?? '');
    // An exception, or a test with no assertion, has no line of its own.
    if (heading && test && !heading.marks?.includes('F'))
      add(`${type}.${test}: ${lines[index + 1]?.trim()}`, fileOf(type), lineOfTest(fileOf(type), test));
    const utest = test ? match(/^ {4}line: (?<line>\d+), (?<said>.*)/) : undefined;
    if (utest) add(`${type}.${test}: ${utest.said}`, fileOf(type), Number(utest.line));
    const named =
      match(/^ERR: \S+\.hx:(?<line>\d+)\((?<type>[\w.]+)\.(?<test>\w+)\) - (?<said>.*)/) ??
      match(/^\s*FAIL: (?<said>.*) at (?<type>[\w.]+)#(?<test>\w+) \((?<line>\d+)\)$/);
    if (named) add(`${named.type}.${named.test}: ${named.said}`, fileOf(named.type ?? ''), Number(named.line));
    const placed = match(/^\s*- \[FAIL\] \[(?<file>.+?\.hx):(?<line>\d+)\] (?<said>.*)/);
    if (placed)
      add(placed.said ?? '', folders.map((from) => resolve(from, placed.file ?? '')).find(isFile), Number(placed.line));
  }
  return problems;
}
