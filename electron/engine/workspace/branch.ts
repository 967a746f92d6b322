import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ancestors, isFile } from '../system/paths';
import { readText } from '../system/text';

/** The branch that is checked out around a folder. Starting git for each of hundreds of projects would take seconds. */
export function branchAt(folder: string): string | undefined {
  const top = ancestors(folder).find((candidate) => existsSync(join(candidate, '.git')));
  if (!top) return undefined;
  try {
    // In a worktree or a submodule, .git is a file that names the real folder.
    const named = isFile(join(top, '.git')) ? /^gitdir: (.+)/.exec(readText(join(top, '.git')) ?? '')?.[1] : '.git';
    const head = readText(resolve(top, named ?? '.git', 'HEAD')) ?? '';
    return /^ref: refs\/heads\/(?!\.invalid)(.+)/.exec(head)?.[1] ?? /^[0-9a-f]{7}(?=[0-9a-f]{33})/.exec(head)?.[0];
  } catch {
    return undefined;
  }
}
