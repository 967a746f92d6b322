import { originOf } from '../../../../shared/pins/origin';
import type { GitHubSource, GitLabSource, GitSource } from '../../../../shared/pins/source';
import { compareVersions, isSemanticVersion } from '../../../../shared/versions';
import type { Context } from '../../project/context';
import { findManifest } from '../../reader/formats/manifest';
import { git } from '../../system/git';
import { withScratch } from '../../system/staging';
import { obtainLibrary } from '../download/obtain';
import { GitRemote } from '../sources/git-remote';
import { parseRefs } from '../sources/refs';

export type RepositorySource = GitHubSource | GitLabSource | GitSource;

const cloneAddress = (source: RepositorySource) =>
  source.kind === 'git' ? source.url : `${originOf(source).page}.git`;

/** Whether the default branch's history holds a commit. Only commits are fetched, where the server allows that. */
function isOnDefaultBranch(context: Context, source: RepositorySource, commit: string, signal?: AbortSignal) {
  return withScratch(context.layout.cacheRecords, async (scratch) => {
    const options = { cwd: scratch, signal };
    const remote = new GitRemote(context, cloneAddress(source), options);
    const clone = ['clone', '--quiet', '--bare', '--template=', '--single-branch', '--no-tags', '--filter=tree:0'];
    await remote.run([...clone, '--', remote.url, '.']);
    const history = await git(context.host, ['rev-list', 'HEAD'], { ...options, isOffline: true });
    return history.split('\n').some((id) => id.startsWith(commit.toLowerCase()));
  });
}

/** Without git, all that can be seen is whether another branch ends at the commit. */
async function endsAnotherBranch({ http }: Context, source: RepositorySource, commit: string, signal?: AbortSignal) {
  if (source.kind === 'git') return false;
  const listing = await http.text(`${cloneAddress(source)}/info/refs?service=git-upload-pack`, { signal });
  return [...parseRefs(listing)].some(([ref, id]) => ref.startsWith('refs/heads/') && id.startsWith(commit));
}

/**
 * Whether the newest commit of the default branch comes after a pinned one. It does not when the pin is from a branch
 * that is ahead, unless the default branch has meanwhile reached a higher version.
 */
export async function isLaterCommit(
  context: Context,
  newest: RepositorySource,
  pinned: { name: string; commit: string; version?: string },
  signal = new AbortController().signal,
): Promise<boolean> {
  const isInHistory = await isOnDefaultBranch(context, newest, pinned.commit, signal).catch(() => undefined);
  if (isInHistory) return true;
  const { root } = await obtainLibrary(context, newest, signal);
  const [before = '', after = ''] = [pinned.version, findManifest(root, pinned.name).version];
  const order = isSemanticVersion(before) && isSemanticVersion(after) ? compareVersions(after, before) : 0;
  if (order !== 0) return order > 0;
  return isInHistory ?? !(await endsAnotherBranch(context, newest, pinned.commit, signal).catch(() => false));
}
