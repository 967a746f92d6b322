import { mkdir, readlink } from 'node:fs/promises';
import { join, relative, resolve } from 'node:path';
import { during, HaftError } from '../../../../shared/errors';
import { type GitSource, isCommit } from '../../../../shared/pins/source';
import { maskSecrets } from '../../../../shared/secrets';
import type { Context } from '../../project/context';
import { removeTree } from '../../system/files';
import { type GitOptions, git as runGit, tryGit } from '../../system/git';
import { mirrorPrefix, throughMirror } from '../../system/http/mirror';
import { entriesOf, isFile, isInside, isReallyInside } from '../../system/paths';
import { withScratch } from '../../system/staging';
import { withoutCredentials } from '../credentials';
import type { SourceDriver } from './driver';
import { commitOfRef, isShortCommit, parseRefs, unknownRef } from './refs';

/** Sends git through the mirror too, submodules included. The longest matching prefix wins, which exempts loopback. */
export function networkOptions(context: Context, cwd: string, signal?: AbortSignal): GitOptions {
  const config: [string, string][] = [
    ['http.lowSpeedLimit', '1'],
    ['http.lowSpeedTime', '60'],
    ['core.autocrlf', 'false'],
  ];
  const mirror = context.mirror();
  if (mirror) {
    const schemes = ['https://', 'http://'];
    const loopback = schemes.flatMap((scheme) => ['127.', 'localhost', '[::1]'].map((host) => scheme + host));
    for (const scheme of schemes) config.push([`url.${mirrorPrefix(mirror)}.insteadOf`, scheme]);
    for (const prefix of [...loopback, mirrorPrefix(mirror)]) config.push([`url.${prefix}.insteadOf`, prefix]);
  }
  for (const host of context.tokens.hosts()) {
    const url = new URL(`${/^(127\.|localhost)/.test(host) ? 'http' : 'https'}://${host}/`);
    const target = throughMirror(url, mirror);
    const authorization = context.tokens.authorization(url, 'git');
    if (authorization && (target === url.href || context.settings.read().sendTokensToMirror)) {
      config.push([`http.${target}.extraHeader`, `Authorization: ${authorization}`]);
    }
  }
  return { cwd, config, signal };
}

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

/** Fetches one commit into a new repository in `options.cwd`, and gives its full id. */
async function fetchCommit({ host }: Context, { url, ref }: GitSource, options: GitOptions): Promise<string> {
  await runGit(host, ['init', '--quiet', '--template='], options);
  await runGit(host, ['remote', 'add', '--', 'origin', url], options);
  const isFetched =
    !isShortCommit(ref) &&
    (await tryGit(host, ['fetch', '--quiet', '--depth=1', '--', 'origin', ref ?? 'HEAD'], options)).status === 0;
  // Some servers give out only what a ref names, and a short id can only be found in the whole history.
  if (!isFetched) await runGit(host, ['fetch', '--quiet', '--tags', '--', 'origin'], options);
  const found = await tryGit(
    host,
    ['rev-parse', '--verify', '--quiet', `${isFetched ? 'FETCH_HEAD' : ref}^{commit}`],
    options,
  );
  if (found.status !== 0) throw unknownRef(maskSecrets(url), ref, []);
  return found.stdout.toString().trim();
}

const naming = <Result>(url: string, work: Promise<Result>): Promise<Result> =>
  work.catch((error) => {
    throw error?.code === 'git' ? during(maskSecrets(url), error) : error;
  });

export const git: SourceDriver<GitSource> = {
  async pin(context, source, signal) {
    const { url, ref } = source;
    if (isCommit(ref)) return source;
    const findCommit = async (scratch: string) => {
      const options = networkOptions(context, scratch, signal);
      const refs = parseRefs(await runGit(context.host, ['ls-remote', '--', url], options));
      const commit =
        commitOfRef(refs, ref) ?? (isShortCommit(ref) ? await fetchCommit(context, source, options) : undefined);
      if (!commit) throw unknownRef(maskSecrets(url), ref, refs.keys());
      return { ...source, ref: commit };
    };
    return naming(url, withScratch(context.layout.cacheRecords, findCommit));
  },

  async fetch(context, pinned, { scratch, progress }) {
    const source = withoutCredentials(context, pinned);
    const root = join(scratch, 'checkout');
    const options = networkOptions(context, root, progress.signal);
    await mkdir(root, { recursive: true });
    progress.step('Cloning');
    const commit = await naming(source.url, fetchCommit(context, source, options));
    await naming(source.url, runGit(context.host, ['checkout', '--quiet', '--detach', commit], options));
    if (isFile(join(root, '.gitmodules'))) {
      progress.step('Fetching submodules');
      await naming(
        source.url,
        runGit(context.host, ['submodule', '--quiet', 'update', '--init', '--recursive'], options),
      );
    }
    await tidyCheckout(root, source.url);
    return root;
  },

  cacheTail: ({ ref }) => `git/${ref}`,

  fallbackName: ({ url }) => /([\w.-]+?)(\.git)?\/*$/.exec(url)?.[1] ?? 'untitled',
};
