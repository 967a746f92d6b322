import type { CloneAddress } from '../../../../shared/clone-address';
import { during, HaftError, toFailure } from '../../../../shared/errors';
import { maskSecrets } from '../../../../shared/secrets';
import { withoutCredentials } from '../../sources/credentials';
import { GitRemote } from '../../sources/git-remote';
import type { Context } from '../../storage/context';
import { startRecordsAnew } from '../../storage/known-projects';
import type { Job } from '../../system/job';
import { realPath } from '../../system/paths';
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

/** Clones a repository with its submodules. No hook runs, and a login in the address does not reach .git/config. */
export async function cloneRepository(
  context: Context,
  { folder, ...address }: Pick<CloneAddress, 'url' | 'ref'> & { folder: string },
  { signal, report = () => undefined }: Job,
): Promise<void> {
  const { url } = withoutCredentials(context, { kind: 'git', url: address.url });
  const branch = address.ref ? [`--branch=${address.ref}`] : [];
  await fillNewFolder(folder, context.host.platform, async (cwd) => {
    report('Connecting');
    const remote = new GitRemote(context, url, { cwd, signal, onStderr: progressReader(report), isUsersCopy: true });
    let subject = 'it';
    try {
      await remote.run(['clone', '--progress', ...branch, '--', url, '.']);
      subject = 'one of its submodules';
      await remote.run(['submodule', 'update', '--init', '--recursive', '--progress']);
    } catch (error) {
      throw signal.aborted ? error : during(`Could not clone ${maskSecrets(url)}`, inPlainWords(error, subject));
    }
  });
  startRecordsAnew({ layout: context.layout, folder: realPath(folder) });
}
