import { originOf } from '../../../shared/pins/origin';
import type { GitHubSource, GitLabSource, GitSource } from '../../../shared/pins/source';
import { isCommit } from '../../../shared/pins/source';
import type { Context } from '../storage/context';
import { git } from '../system/git';
import { withScratch } from '../system/staging';
import { GitRemote } from './git-remote';

export type RepositorySource = GitHubSource | GitLabSource | GitSource;

export const cloneAddress = (source: RepositorySource): string =>
  source.kind === 'git' ? source.url : `${originOf(source).page}.git`;

/** Fetches a repository's commits, without their files where the server allows that, and lets `work` ask git about them. */
export function withHistory<Result>(
  context: Context,
  source: RepositorySource,
  signal: AbortSignal | undefined,
  work: (read: (...args: string[]) => Promise<string[]>) => Promise<Result>,
): Promise<Result> {
  return withScratch(context.layout.cacheRecords, async (scratch) => {
    const options = { cwd: scratch, signal };
    const remote = new GitRemote(context, cloneAddress(source), options);
    await remote.run([
      'clone',
      '--quiet',
      '--bare',
      '--template=',
      '--no-tags',
      '--filter=tree:0',
      '--',
      remote.url,
      '.',
    ]);
    return work(async (...args) =>
      (await git(context.host, args, { ...options, isOffline: true })).split('\n').filter(Boolean),
    );
  });
}

export interface Commit {
  id: string;
  time: number;
}

/**
 * What the tip of a source's branch has been, newest first. For a commit, that is the default branch if it holds the
 * commit, and else the commit's own past. A tag has no past.
 */
export const pastTips = (context: Context, source: RepositorySource, signal?: AbortSignal): Promise<Commit[]> =>
  withHistory(context, source, signal, async (read) => {
    const { ref } = source;
    const branches = await read('for-each-ref', '--format=%(refname)', 'refs/heads');
    const commit = isCommit(ref) && ((await read('rev-list', 'HEAD')).includes(ref ?? '') ? 'HEAD' : ref);
    const tip = ref === undefined ? 'HEAD' : commit || branches.find((name) => name === `refs/heads/${ref}`);
    const lines = tip ? await read('rev-list', '--first-parent', '--timestamp', tip, '--') : [];
    return lines.map((line) => line.split(' ')).map(([seconds, id = '']) => ({ id, time: Number(seconds) * 1000 }));
  });
