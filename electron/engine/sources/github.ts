import { HaftError } from '../../../shared/errors';
import { type GitHubSource, isCommit } from '../../../shared/pins/source';
import type { Context } from '../storage/context';
import { fetchArchive } from '../system/archive/fetch';
import { basicAuthorization } from '../system/http/authorization';
import { HttpError } from '../system/http/failures';
import { isJsonObject } from '../system/json';
import { completeArchive } from './complete-archive';
import type { SourceDriver } from './driver';
import { commitOfRef, isShortCommit, parseRefs, unknownRef } from './refs';

const pageOf = ({ owner, repository }: GitHubSource) => `https://github.com/${owner}/${repository}`;
const apiOf = ({ owner, repository }: GitHubSource) => `https://api.github.com/repos/${owner}/${repository}`;
const authorizationOf = ({ credentials }: GitHubSource) => (credentials ? basicAuthorization(credentials) : undefined);
const hasStatus = (error: unknown, ...statuses: number[]) =>
  error instanceof HttpError && statuses.includes(error.status ?? 0);

/** Only the API can expand a short id, and it has a quota, so nothing else uses it. */
async function expandCommit(context: Context, source: GitHubSource, signal?: AbortSignal): Promise<string | undefined> {
  try {
    const reply = await context.http.json(`${apiOf(source)}/commits?sha=${source.ref}`, {
      authorization: authorizationOf(source),
      signal,
    });
    const [first] = Array.isArray(reply) ? reply : [];
    return isJsonObject(first) && isCommit(String(first.sha)) ? String(first.sha) : undefined;
  } catch (error) {
    if (hasStatus(error, 404, 422)) return undefined;
    throw error;
  }
}

export const github: SourceDriver<GitHubSource> = {
  async pin(context, source, signal) {
    if (isCommit(source.ref)) return source;
    const listing = await context.http
      .text(`${pageOf(source)}.git/info/refs?service=git-upload-pack`, {
        authorization: authorizationOf(source),
        signal,
      })
      .catch((error) => {
        if (!hasStatus(error, 401, 404)) throw error;
        const hint = 'Check its spelling. A private repository needs a token, in Settings or in GITHUB_TOKEN.';
        throw new HaftError(
          'unknown-library',
          `${pageOf(source)} does not exist, or is private.`,
          error.tokenHint ?? hint,
        );
      });
    const refs = parseRefs(listing);
    const commit =
      commitOfRef(refs, source.ref) ??
      (isShortCommit(source.ref) ? await expandCommit(context, source, signal) : undefined);
    if (!commit) throw unknownRef(pageOf(source), source.ref, refs.keys());
    return { ...source, ref: commit };
  },

  async fetch(context, source, request) {
    const ref = encodeURIComponent(source.ref ?? 'HEAD');
    const options = { ...request, authorization: authorizationOf(source) };
    const root = await fetchArchive(context, `${pageOf(source)}/archive/${ref}.tar.gz`, options).catch((error) => {
      // A private repository's archive is only given out through the API.
      const hasToken = source.credentials || context.http.hasTokenFor(apiOf(source));
      if (!hasStatus(error, 401, 404) || !hasToken) throw error;
      return fetchArchive(context, `${apiOf(source)}/tarball/${ref}`, options);
    });
    return completeArchive(context, root, { url: `${pageOf(source)}.git`, ref: source.ref }, request);
  },

  cacheTail: ({ ref }) => `github/${ref}`,

  fallbackName: ({ repository }) => repository,
};
