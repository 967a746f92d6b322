import { statSync } from 'node:fs';
import { splitLines } from '../../../../shared/hxml';
import { isSkippedFolder } from '../../formats/project-files';
import { git } from '../../system/git';
import { repositoryRoot } from '../../system/git-folder';
import type { Host } from '../../system/host';
import { fromRoot } from '../../system/shown-path';
import { walk } from '../../system/walk';

async function commitTimes(host: Host, project: string, signal: AbortSignal, ...args: string[]): Promise<number[]> {
  const options = { cwd: project, signal, isOffline: true };
  const log =
    repositoryRoot(project) && (await git(host, ['log', '--format=%at %ct', ...args], options).catch(() => ''));
  signal.throwIfAborted();
  // A rebase moves the one date, and a wrong clock either.
  return splitLines(log || '')
    .filter(Boolean)
    .map((line) => Math.min(...line.split(' ').map(Number)) * 1000);
}

/** When each change to a project's Haxe code was committed, newest first. Outside git, when each source was saved. */
export async function codeTimes(host: Host, project: string, signal: AbortSignal): Promise<number[]> {
  const committed = await commitTimes(host, project, signal, '--max-count=2000', '--', '*.hx');
  if (committed.length > 0) return committed;
  const { files } = walk(
    project,
    { enters: (name) => !isSkippedFolder(name), takes: (name) => name.endsWith('.hx'), skipsLinks: true },
    2000,
  );
  return files.map((file) => statSync(file).mtimeMs).sort((a, b) => b - a);
}

/** When one file was last changed. */
export async function fileTime(host: Host, project: string, file: string, signal: AbortSignal): Promise<number> {
  const [committed] = await commitTimes(
    host,
    project,
    signal,
    '--max-count=1',
    '--',
    `:(literal)${fromRoot(project, file)}`,
  );
  return committed ?? statSync(file).mtimeMs;
}
