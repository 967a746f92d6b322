import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { ClassPath, SymbolKind } from '../../../shared/contract/code';
import { HaftError } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { writeAtomically } from '../system/atomic-write';
import { excludeEdit, trackedFiles } from '../system/git-exclude';
import { repositoryRoot } from '../system/git-folder';
import type { Host } from '../system/host';
import { isFile, isInside, isReallyInside } from '../system/paths';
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

/** The file names libraries by their paths on this machine. This gives whether git tracks it all the same. */
async function keepOutOfGit(host: Host, project: string): Promise<boolean> {
  if (!repositoryRoot(project)) return false;
  if ((await trackedFiles(host, project, ['tags'])).length > 0) return true;
  const { file, contents } = await excludeEdit(host, project, '# Kept out of git by `haft tags`', ['tags']);
  if (contents) writeAtomically(file, contents);
  return false;
}

/** Writes `tags` in the project's root, in the format of ctags. One that git tracks gets only the project's own symbols. */
export async function writeTags(
  index: SymbolIndex,
  project: string,
  classPaths: readonly ClassPath[],
  host: Host,
): Promise<{ file: string; count: number }> {
  const file = join(project, 'tags');
  if (!isReallyInside(project, file) || !(await isReplaceable(file)))
    throw new HaftError('not-tags', `${file} is not a tags file, so it was left alone.`, 'Move it out of the way.');
  // Tags need no git.
  const isTracked = await keepOutOfGit(host, project).catch(() => false);
  const symbols = (await index.symbolsOn(classPaths)).filter(
    (symbol) => !/[\t\r\n]/.test(symbol.file) && (!isTracked || isInside(project, symbol.file)),
  );
  const lines = symbols.map(({ name, kind, container, line, file: source }) => {
    const letter = kindLetters[kind];
    const scope = container && `\t${'fve'.includes(letter) ? 'class' : 'package'}:${container}`;
    return `${name}\t${fromRoot(project, source)}\t${line};"\t${letter}${scope}`;
  });
  writeAtomically(file, [...header, ...lines.sort(byCodeUnit), ''].join('\n'));
  return { file, count: lines.length };
}
