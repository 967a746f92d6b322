import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Contents by relative path. `null` deletes. */
export type Files = Record<string, string | Buffer | null>;

export function writeFiles(folder: string, files: Files): string {
  mkdirSync(folder, { recursive: true });
  for (const [name, contents] of Object.entries(files)) {
    const file = join(folder, name);
    mkdirSync(dirname(file), { recursive: true });
    if (contents === null) rmSync(file, { force: true, recursive: true });
    else writeFileSync(file, contents);
  }
  return folder;
}

export const read = (...path: string[]): string => readFileSync(join(...path), 'utf8');

/** Every file below a folder, with its text. */
export function readTree(folder: string, prefix = ''): Record<string, string> {
  const entries = readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory()
      ? Object.entries(readTree(join(folder, entry.name), `${prefix}${entry.name}/`))
      : [[prefix + entry.name, read(folder, entry.name)]],
  );
  return Object.fromEntries(entries);
}

const gitIdentity = { NAME: 'Sample', EMAIL: 'sample@example.invalid' };

/** Real git, with none of this machine's configuration. */
export function git(cwd: string, ...args: string[]): string {
  const identity = ['AUTHOR', 'COMMITTER'].flatMap((role) =>
    Object.entries(gitIdentity).map(([key, value]) => [`GIT_${role}_${key}`, value]),
  );
  const env = {
    ...process.env,
    ...Object.fromEntries(identity),
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_CONFIG_NOSYSTEM: '1',
  };
  return execFileSync('git', ['-c', 'init.defaultBranch=main', ...args], {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
  }).trim();
}

/** Writes files, commits everything, and gives the commit's id. */
export function commit(folder: string, message: string, files: Files = {}): string {
  writeFiles(folder, files);
  git(folder, 'add', '--all');
  git(folder, 'commit', '--quiet', '--allow-empty', '--message', message);
  return git(folder, 'rev-parse', 'HEAD');
}
