import { readFileSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { withLf } from '../../../../shared/changes/line-diff';
import { blankOut } from '../../../../shared/code/blank-out';
import type { ChangedFile, FileSides } from '../../../../shared/contract/inside';
import { errorCode } from '../../../../shared/errors';
import { byCodeUnit } from '../../../../shared/format';
import { limits } from '../../../../shared/limits';
import { pacer } from '../../system/pace';
import { withForwardSlashes } from '../../system/paths';
import { readBytes } from '../../system/text';
import { textSides } from '../../system/text-sides';
import { walk } from '../../system/walk';
import type { Side } from './sides';

const filesOf = ({ folder }: Side) =>
  new Set(
    walk(folder, { enters: (name) => name !== '.git', takes: () => true, skipsLinks: true }).files.map((file) =>
      withForwardSlashes(file.slice(folder.length + 1)),
    ),
  );

async function isSameFile(one: string, other: string): Promise<boolean> {
  const sizes = [one, other].map((file) => statSync(file).size);
  if (Math.max(...sizes) > limits.textFileBytes)
    return sizes[0] === sizes[1] && (await readFile(one)).equals(await readFile(other));
  const [a, b] = [readFileSync(one), readFileSync(other)];
  return a.equals(b) || withLf(a.toString('latin1')) === withLf(b.toString('latin1'));
}

/** Tells of a module, such as `h2d.Text`, whether the project's code imports or names it. */
export function usedModules(sources: readonly string[]): (module: string) => boolean {
  const named = new Set<string>();
  for (const source of sources) {
    const code = blankOut(source);
    const packages = [...code.matchAll(/\b(?:import\s+([\w.]+\.)\*|package\s+([\w.]+))/g)].map(
      ([, all, own]) => all ?? `${own}.`,
    );
    for (const [, path, type] of code.matchAll(/(?<![\w.])((?:[a-z_]\w*\.)*)([A-Z]\w*)/g))
      for (const prefix of path ? [path] : ['', ...packages]) named.add(prefix + type);
  }
  return (module) => named.has(module);
}

/** The files in which two versions differ, whatever their line ends: first the modules in use, then other modules. */
export async function changedFiles(
  [from, to]: [Side, Side],
  isUsed: (module: string) => boolean,
  signal: AbortSignal,
): Promise<ChangedFile[]> {
  const [before, after] = [filesOf(from), filesOf(to)];
  const files: (ChangedFile & { rank: number })[] = [];
  const pace = pacer();
  for (const path of from.folder === to.folder ? [] : new Set([...before, ...after])) {
    const kind = !before.has(path) ? 'added' : after.has(path) ? 'changed' : 'removed';
    await pace();
    signal.throwIfAborted();
    if (kind === 'changed' && (await isSameFile(join(from.folder, path), join(to.folder, path)))) continue;
    const route = posix.relative(`/${(kind === 'removed' ? from : to).classPath}`, `/${path}`);
    const module = /^(\w[^.]*)(\.\w+)?\.hx$/.exec(route)?.[1]?.replaceAll('/', '.');
    const used = module !== undefined && isUsed(module);
    files.push({ path, kind, isUsed: used, rank: used ? 0 : module ? 1 : 2 });
  }
  return files.sort((a, b) => a.rank - b.rank || byCodeUnit(a.path, b.path)).map(({ rank: _, ...file }) => file);
}

export function readChangedFile([from, to]: [Side, Side], { path, kind }: ChangedFile): FileSides {
  try {
    const read = ({ folder }: Side, absent: string) => (kind === absent ? undefined : readBytes(join(folder, path)));
    return textSides(read(from, 'added'), read(to, 'removed'));
  } catch (error) {
    if (errorCode(error) === 'too-large') return { isBinary: true };
    throw error;
  }
}
