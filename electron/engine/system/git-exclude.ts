import { resolve } from 'node:path';
import { git, gitFailure, tryGit } from './git';
import { repositoryRoot } from './git-folder';
import type { Host } from './host';
import { editableText, readEditable } from './text';

const literalPattern = (path: string) => `/${path.replace(/[\\*?[\]]| $/g, '\\$&')}`;

/** The files at or below these paths that git tracks. All paths count from `folder`. */
export async function trackedFiles(host: Host, folder: string, paths: readonly string[]): Promise<string[]> {
  if (!repositoryRoot(folder)) return [];
  const args = ['ls-files', '-z', '--', ...paths.map((path) => `:(literal)${path}`)];
  return (await git(host, args, { cwd: folder, isOffline: true })).split('\0').filter(Boolean);
}

/** An ignore file with those of these lines that it lacks, or nothing if it has them all. */
export function withIgnoreLines(file: string, lines: readonly string[]): Buffer | undefined {
  const { text, encode } = readEditable(file) ?? editableText();
  const present = text.split(/\r?\n/);
  const added = lines.filter((line) => !present.includes(line));
  return added.length > 0 ? encode(`${text}${present.at(-1) ? '\n' : ''}${added.join('\n')}\n`) : undefined;
}

/** The repository's own exclude file, which is never committed, and the contents with which it hides these paths. */
export async function excludeEdit(
  host: Host,
  folder: string,
  heading: string,
  paths: readonly string[],
): Promise<{ file: string; contents?: Buffer }> {
  const args = ['rev-parse', '--git-path', 'info/exclude', '--show-prefix'];
  const answer = await tryGit(host, args, { cwd: folder, isOffline: true });
  if (answer.status !== 0) throw gitFailure(args, answer, `Run \`git status\` in ${folder} to see more.`);
  const [path = '', prefix = ''] = answer.stdout.toString().split('\n');
  const file = resolve(folder, path);
  return { file, contents: withIgnoreLines(file, [heading, ...paths.map((own) => literalPattern(prefix + own))]) };
}
