import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ancestors, isFile } from './paths';
import { readText } from './text';

// These read git's own files. Starting git takes longer, and would obey the repository's configuration.

const trimmed = (file: string) => (isFile(file) ? (readText(file)?.trim() ?? '') : '');

/** The top folder of the git repository that holds a folder. */
export const repositoryRoot = (folder: string): string | undefined =>
  ancestors(folder).find((above) => existsSync(join(above, '.git')));

/** What is checked out in the top folder of a repository, and the address that it was cloned from. */
export function readCheckout(top: string): { url?: string; commit?: string; branch?: string } {
  // In a worktree or a submodule, .git is a file that names the real folder.
  const gitFolder = resolve(top, /^gitdir: (.+)/.exec(trimmed(join(top, '.git')))?.[1] ?? '.git');
  const read = (...path: string[]) => trimmed(join(gitFolder, ...path));
  const head = read('HEAD');
  const branch = /^ref: refs\/heads\/(?!\.invalid)([^\s\\]+)$/.exec(head)?.[1];
  const isBranchLine = (line: string) => line.trim().endsWith(` refs/heads/${branch}`);
  const tip = branch ? read('refs', 'heads', branch) || read('packed-refs').split('\n').find(isBranchLine) : head;
  const config = read('config');
  const urlIn = (text = '') => /^\s*url\s*=\s*(\S+)/m.exec(text)?.[1];
  const url = urlIn(/\[remote "origin"\][^[]*/.exec(config)?.[0]) ?? urlIn(config);
  return { url, commit: /^[0-9a-f]{40}/.exec(tip ?? '')?.[0], branch };
}
