import { HaftError } from '../../../shared/errors';
import { type GitLabSource, gitLabApi, isCommit } from '../../../shared/pins/source';
import { fetchArchive } from '../system/archive/fetch';
import { unexpectedReply } from '../system/http/client';
import { isNotFound } from '../system/http/failures';
import { isJsonObject } from '../system/json';
import { completeArchive } from './complete-archive';
import type { SourceDriver } from './driver';
import { unknownRef } from './refs';

const pageOf = ({ host, project }: GitLabSource) => `https://${host}/${project}`;
const authorizationOf = ({ token }: GitLabSource) => (token ? `Bearer ${token}` : undefined);

export const gitlab: SourceDriver<GitLabSource> = {
  async pin(context, source, signal) {
    if (isCommit(source.ref)) return source;
    let hint = 'Check its spelling. A private project needs a token, in Settings or in GITLAB_TOKEN.';
    const ask = (path: string) =>
      context.http
        .json(`${gitLabApi(source)}/${path}`, { authorization: authorizationOf(source), signal })
        .catch((error) => {
          if (!isNotFound(error)) throw error;
          hint = error.tokenHint ?? hint;
        });
    const reply = await ask(`commits/${encodeURIComponent(source.ref ?? '')}`);
    if (reply === undefined) {
      const lists = await Promise.all([ask('branches'), ask('tags')]);
      const names = lists.flatMap((list) =>
        Array.isArray(list) ? list.filter(isJsonObject).map(({ name }) => String(name)) : [],
      );
      if (lists.some(Boolean)) throw unknownRef(pageOf(source), source.ref, names);
      throw new HaftError('unknown-library', `${pageOf(source)} does not exist, or is private.`, hint);
    }
    const commit = Array.isArray(reply) ? reply[0] : reply;
    if (!isJsonObject(commit) || !isCommit(String(commit.id))) throw unexpectedReply(gitLabApi(source), 'a commit');
    return { ...source, ref: String(commit.id) };
  },

  async fetch(context, source, request) {
    const url = `${gitLabApi(source)}/archive.zip?sha=${encodeURIComponent(source.ref ?? 'HEAD')}`;
    const root = await fetchArchive(context, url, {
      ...request,
      authorization: authorizationOf(source),
    });
    return completeArchive(context, root, { url: `${pageOf(source)}.git`, ref: source.ref }, request);
  },

  cacheTail: ({ ref }) => `gitlab/${ref}`,

  fallbackName: ({ project }) => project.slice(project.lastIndexOf('/') + 1),
};
