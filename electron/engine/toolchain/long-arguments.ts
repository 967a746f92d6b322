import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { flatten, type Option } from '../project/arguments/tokens';
import type { Layout } from '../storage/layout';
import { ownedName } from '../system/owner';
import { namesIn } from '../system/paths';

// Windows allows 32,767 characters, quotes included.
const longestCommandLine = 20_000;
const keptMilliseconds = 3600_000;

/** The quotes keep a value's own quotes and spaces, since the compiler strips one pair. */
const lineOf = ({ text, value }: Option) => (value === undefined ? text : `${text} "${value}"`);

const fitsALine = ({ text, value = '' }: Option) => /^[^\s#"']\S*$/.test(text) && !/[\r\n]/.test(value);

function writeArguments(folder: string, options: readonly Option[]): string {
  const file = join(folder, `${ownedName()}.hxml`);
  writeFileSync(file, options.map(lineOf).join('\n'), { mode: 0o600 });
  return file;
}

/** The words for a command line. Where they are more than a system allows, most go into an hxml file. */
export function fittingArguments(layout: Layout, options: readonly Option[]): string[] {
  const words = flatten(options);
  if (words.reduce((length, word) => length + word.length + 3, 0) <= longestCommandLine) return words;
  const folder = join(layout.haftHome, 'arguments');
  mkdirSync(folder, { recursive: true });
  for (const old of namesIn(folder).map((name) => join(folder, name))) {
    const written = statSync(old, { throwIfNoEntry: false })?.mtimeMs ?? 0;
    if (Date.now() - written > keptMilliseconds) rmSync(old, { force: true });
  }
  const runs: Option[][] = [];
  for (const option of options) {
    const last = runs.at(-1);
    if (last?.[0] && fitsALine(last[0]) === fitsALine(option)) last.push(option);
    else runs.push([option]);
  }
  return runs.flatMap((run) => (run.every(fitsALine) ? writeArguments(folder, run) : flatten(run)));
}
