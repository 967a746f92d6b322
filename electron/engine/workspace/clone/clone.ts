import { join } from 'node:path';
import type { CloneAddress } from '../../../../shared/clone-address';
import { during, HaftError, toFailure } from '../../../../shared/errors';
import { maskSecrets } from '../../../../shared/secrets';
import { withoutCredentials } from '../../sources/credentials';
import { GitRemote } from '../../sources/git-remote';
import type { Context } from '../../storage/context';
import { startRecordsAnew } from '../../storage/known-projects';
import type { Job } from '../../system/job';
import { isReallyInside, realPath } from '../../system/paths';
import { fillNewFolder } from '../new-folder';
import { progressReader } from './progress';

/** A host answers a wrong name as it does a private repository: by asking for a login. */
function inPlainWords(error: unknown, subject: string): unknown {
  const { message, hint } = toFailure(error);
  if (!/could not read (Username|Password)|Authentication failed|repository '.*' not found/.test(message)) return error;
  const needsToken =
    'Check its spelling. A private repository needs a token, in Settings or in GITHUB_TOKEN or GITLAB_TOKEN.';
  return new HaftError(
    'unknown-repository',
    `${subject} does not exist, or is private.`,
    hint?.includes('token') ? hint : needsToken,
  );
}

/** A web page's address does not say where the branch ends and the folder begins. Only the repository knows. */
async function splitRef(remote: GitRemote, path = ''): Promise<{ branch?: string; commit?: string; inside: string }> {
  const [first = '', ...rest] = path.split('/');
  if (rest.length === 0 && !/^([\da-f]{7,40}|HEAD)$/.test(path)) return { branch: path || undefined, inside: '' };
  const listed = await remote.run(['ls-remote', '--heads', '--tags', '--', remote.url]);
  const names = [...listed.matchAll(/\trefs\/\w+\/(\S+)/g)].map(([, name = '']) => name);
  const [branch] = names.filter((name) => `${path}/`.startsWith(`${name}/`)).sort((a, b) => b.length - a.length);
  if (branch) return { branch, inside: path.slice(branch.length + 1) };
  return /^([\da-f]{7,40}|HEAD)$/.test(first)
    ? { commit: first, inside: rest.join('/') }
    : { branch: path, inside: '' };
}

/** Clones a repository with its submodules, and gives the path in it that the address names. No hook runs, and a login in the address does not reach .git/config. */
export async function cloneRepository(
  context: Context,
  { folder, ...address }: Pick<CloneAddress, 'url' | 'ref'> & { folder: string },
  { signal, report = () => undefined }: Job,
): Promise<string> {
  const { url } = withoutCredentials(context, { kind: 'git', url: address.url });
  let named = folder;
  await fillNewFolder(folder, context.host.platform, async (cwd) => {
    report('Connecting');
    const remote = new GitRemote(context, url, { cwd, signal, onStderr: progressReader(report), isUsersCopy: true });
    let subject = 'it';
    try {
      const { branch, commit, inside } = await splitRef(remote, address.ref);
      named = join(folder, inside);
      await remote.run(['clone', '--progress', ...(branch ? [`--branch=${branch}`] : []), '--', url, '.']);
      if (commit) await remote.run(['checkout', commit, '--']);
      subject = 'one of its submodules';
      await remote.run(['submodule', 'update', '--init', '--recursive', '--progress']);
    } catch (error) {
      throw signal.aborted ? error : during(`Could not clone ${maskSecrets(url)}`, inPlainWords(error, subject));
    }
  });
  startRecordsAnew({ layout: context.layout, folder: realPath(folder) });
  return isReallyInside(folder, named) ? named : folder;
}
