import { mkdir, readFile, readlink } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { during, HaftError } from '../../../shared/errors';
import { listSome } from '../../../shared/format';
import { type GitSource, isCommit } from '../../../shared/pins/source';
import { maskSecrets } from '../../../shared/secrets';
import { linkTo, type WrittenHashes } from '../system/contents/listing';
import { removeTree } from '../system/files';
import { entriesOf, isFile, isInside, isReallyInside } from '../system/paths';
import { withScratch } from '../system/staging';
import { withoutCredentials } from './credentials';
import type { SourceDriver } from './driver';
import { GitRemote } from './git-remote';
import { lfsPointersIn } from './missing-parts';
import { commitOfRef, isShortCommit, parseRefs, unknownRef } from './refs';

/** Removes git's own files, and refuses a link that leads out: through one, a private file could be copied into a pin. */
async function tidyCheckout(root: string, url: string, folder = root): Promise<void> {
  for (const entry of entriesOf(folder)) {
    const path = join(folder, entry.name);
    if (entry.name === '.git') await removeTree(path);
    else if (entry.isDirectory()) await tidyCheckout(root, url, path);
    else if (
      entry.isSymbolicLink() &&
      !(isInside(root, resolve(folder, await readlink(path))) && isReallyInside(root, path))
    ) {
      const message = `${maskSecrets(url)} was refused, because its link ${JSON.stringify(relative(root, path))} points outside its folder.`;
      throw new HaftError('unsafe-archive', message, "Nothing was installed. Tell the library's author.");
    }
  }
}

/** Where git may not make a link, it writes a file with the link's target. For a lock, that is still a link. */
async function noteLinks(remote: GitRemote, root: string, hashes: WrittenHashes): Promise<void> {
  for (const line of (await remote.run(['ls-files', '--stage', '-z', '--recurse-submodules'])).split('\0')) {
    const name = /^120000 [^\t]*\t(.*)$/s.exec(line)?.[1];
    const path = name && join(root, name);
    if (path) hashes.set(path, linkTo(await readlink(path).catch(() => readFile(path, 'utf8'))));
  }
}

/** Fetches one commit into a new repository in the remote's folder, and gives its full id. */
async function fetchCommit(remote: GitRemote, ref: string | undefined): Promise<string> {
  await remote.run(['init', '--quiet', '--template=']);
  await remote.run(['remote', 'add', '--', 'origin', remote.url]);
  const isFetched =
    !isShortCommit(ref) &&
    (await remote.try(['fetch', '--quiet', '--depth=1', '--', 'origin', ref ?? 'HEAD'])).status === 0;
  // Some servers give out only what a ref names, and a short id can only be found in the whole history.
  if (!isFetched) await remote.run(['fetch', '--quiet', '--tags', '--', 'origin']);
  const found = await remote.try(['rev-parse', '--verify', '--quiet', `${isFetched ? 'FETCH_HEAD' : ref}^{commit}`]);
  if (found.status !== 0) throw unknownRef(maskSecrets(remote.url), ref, []);
  return found.stdout.toString().trim();
}

export const lfsLeftOut = (url: string, pointers: readonly string[]): string =>
  `The LFS files of ${maskSecrets(url)} (${listSome(pointers)}) are left as pointers`;

/** A checkout brings LFS files only where the user has set git up for that. */
async function fetchLfsFiles(remote: GitRemote, root: string): Promise<void> {
  const steps = ['lfs install --local --skip-repo', 'lfs pull'];
  for (const step of steps) await remote.run(step.split(' '));
  await remote.run(['submodule', '--quiet', 'foreach', '--recursive', steps.map((step) => `git ${step}`).join(' && ')]);
  if (lfsPointersIn(root).length > 0) throw new HaftError('git', 'git lfs did not fetch them.', 'Check its settings.');
}

const naming = <Result>(url: string, work: Promise<Result>): Promise<Result> =>
  work.catch((error) => {
    throw error?.code === 'git' ? during(maskSecrets(url), error) : error;
  });

export const git: SourceDriver<GitSource> = {
  async pin(context, source, signal) {
    const { url, ref } = withoutCredentials(context, source);
    if (isCommit(ref)) return source;
    const findCommit = async (scratch: string) => {
      const remote = new GitRemote(context, url, { cwd: scratch, signal });
      const refs = parseRefs(await remote.run(['ls-remote', '--', url]));
      const commit = commitOfRef(refs, ref) ?? (isShortCommit(ref) ? await fetchCommit(remote, ref) : undefined);
      if (!commit) throw unknownRef(maskSecrets(url), ref, refs.keys());
      return { ...source, ref: commit };
    };
    return naming(url, withScratch(context.layout.cacheRecords, findCommit));
  },

  async fetch(context, pinned, { scratch, progress, hashes, onIncomplete }) {
    const { url, ref } = withoutCredentials(context, pinned);
    const root = join(scratch, 'checkout');
    const remote = new GitRemote(context, url, { cwd: root, signal: progress.signal });
    await mkdir(root, { recursive: true });
    progress.step('Cloning');
    const commit = await naming(url, fetchCommit(remote, ref));
    await naming(url, remote.run(['checkout', '--quiet', '--detach', commit]));
    if (isFile(join(root, '.gitmodules'))) {
      progress.step('Fetching submodules');
      await naming(url, remote.run(['submodule', '--quiet', 'update', '--init', '--recursive']));
    }
    if (lfsPointersIn(root).length > 0) {
      progress.step('Fetching LFS files');
      await fetchLfsFiles(remote, root).catch((error) => {
        progress.signal.throwIfAborted();
        onIncomplete(during(lfsLeftOut(url, lfsPointersIn(root)), error).message);
      });
    }
    if (hashes && context.host.platform === 'win32') await noteLinks(remote, root, hashes);
    await tidyCheckout(root, url);
    return root;
  },

  cacheTail: ({ ref }) => `git/${ref}`,

  fallbackName: ({ url }) => /([\w.-]+?)(\.git)?\/*$/.exec(url)?.[1] ?? 'untitled',
};
