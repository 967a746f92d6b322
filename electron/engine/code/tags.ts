import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { ClassPath, SymbolKind } from '../../../shared/contract/code';
import { HaftError } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { writeAtomically } from '../system/files';
import { isFile, isReallyInside } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import type { SymbolIndex } from './symbol-index';

const kindLetters: Record<SymbolKind, string> = {
  class: 'c',
  interface: 'i',
  enum: 'g',
  abstract: 'a',
  typedef: 't',
  function: 'f',
  variable: 'v',
  constructor: 'e',
};

const header = [
  '!_TAG_FILE_FORMAT\t2\t/extended format/',
  '!_TAG_FILE_SORTED\t1\t/0=unsorted, 1=sorted, 2=foldcase/',
  '!_TAG_PROGRAM_NAME\tHaft\t//',
];

async function isReplaceable(file: string): Promise<boolean> {
  if (!isFile(file)) return true;
  const handle = await open(file);
  const { buffer, bytesRead } = await handle.read({ buffer: Buffer.alloc(1000) }).finally(() => handle.close());
  return /^(!_TAG_|[^\t\n]+\t[^\t\n]+\t[\d/?]|$)/.test(buffer.toString('utf8', 0, bytesRead));
}

/** Writes `tags` in the project's root, in the format of ctags. */
export async function writeTags(
  index: SymbolIndex,
  project: string,
  classPaths: readonly ClassPath[],
  platform: NodeJS.Platform,
): Promise<{ file: string; count: number }> {
  const file = join(project, 'tags');
  if (!isReallyInside(project, file) || !(await isReplaceable(file)))
    throw new HaftError('not-tags', `${file} is not a tags file, so it was left alone.`, 'Move it out of the way.');
  const symbols = (await index.symbolsOn(classPaths)).filter((symbol) => !/[\t\r\n]/.test(symbol.file));
  const lines = symbols.map(({ name, kind, container, line, file: source }) => {
    const letter = kindLetters[kind];
    const scope = container && `\t${'fve'.includes(letter) ? 'class' : 'package'}:${container}`;
    return `${name}\t${fromRoot(project, source)}\t${line};"\t${letter}${scope}`;
  });
  await writeAtomically(file, [...header, ...lines.sort(byCodeUnit), ''].join('\n'), platform);
  return { file, count: lines.length };
}
