import { commandLine } from '../command-line';
import { HaftError } from '../errors';
import { limits } from '../limits';
import { isSecretParameter, maskSecrets } from '../secrets';

export const defaultRegistry = 'https://lib.haxe.org/';

export interface HaxelibSource {
  kind: 'haxelib';
  name: string;
  version?: string;
  /** From `?url=`. */
  registry?: string;
  /** From `haxelib://host/`, which wins over `registry`. */
  host?: string;
}

export interface GitHubSource {
  kind: 'github';
  owner: string;
  repository: string;
  ref?: string;
  /** `user:token`, where the address carried one. */
  credentials?: string;
}

export interface GitLabSource {
  kind: 'gitlab';
  host: string;
  /** `group/subgroup/repository` */
  project: string;
  ref?: string;
  token?: string;
}

export interface GitSource {
  kind: 'git';
  url: string;
  ref?: string;
}

export interface UrlSource {
  kind: 'url';
  url: string;
}

/** Where a library comes from. It is pinned once its version is exact or its ref is a commit. */
export type Source = HaxelibSource | GitHubSource | GitLabSource | GitSource | UrlSource;

export const isCommit = (ref: string | undefined): boolean => /^[0-9a-f]{40}$/i.test(ref ?? '');

function likelyMeant(text: string): string | undefined {
  if (/^(\.{0,2}[\\/]|~|[a-z]:[\\/])/i.test(text))
    return /\.(zip|tgz|tar(\.gz)?)$/i.test(text)
      ? 'A pin cannot download from this machine. `haft add FILE` unpacks the archive into the project.'
      : `For a folder, link it instead: ${commandLine('haft link', text)}.`;
  return /^[\w-]+\/[\w.-]+(#\S+)?$/.test(text) ? `Did you mean gh:${text}?` : undefined;
}

function invalid(text: string, cause: string): HaftError {
  return new HaftError(
    'bad-source',
    `${maskSecrets(text)} is not a library source: ${cause}.`,
    likelyMeant(text) ??
      'Use NAME, haxelib:NAME#VERSION, gh:OWNER/REPO#REF, gitlab:GROUP/REPO#REF, git:URL#REF, or the address of an archive.',
  );
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function parameterOf(pair: string): [name: string, value: string] {
  const equals = pair.indexOf('=');
  return equals < 0 ? [pair, ''] : [pair.slice(0, equals), decode(pair.slice(equals + 1))];
}

const addressPattern = /^(?:\/\/(?:([^/@]*)@)?([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s;

function splitAddress(afterScheme: string) {
  const [, credentials, host, path = '', query = '', fragment] = addressPattern.exec(afterScheme) ?? [];
  return {
    credentials: credentials || undefined,
    host: host || undefined,
    segments: path
      .replace(/\.git\/?$/, '')
      .split('/')
      .filter(Boolean),
    query: new Map(query.split('&').map(parameterOf)),
    fragment: fragment || undefined,
  };
}

const tokenIn = (query: Map<string, string>) => [...query].find((pair) => isSecretParameter(...pair))?.[1];

const isPlainName = (segment: string): boolean => /^[\w.-]+$/.test(segment) && !/^\.+$/.test(segment);

function parseHaxelib(text: string, afterScheme: string): HaxelibSource {
  const { host, segments, query, fragment } = splitAddress(afterScheme);
  const [name = ''] = segments;
  if (segments.length !== 1 || !isPlainName(name)) throw invalid(text, 'it needs one library name');
  return { kind: 'haxelib', name, version: fragment, registry: query.get('url') || undefined, host };
}

function parseGitHub(text: string, afterScheme: string): GitHubSource {
  const { credentials, segments, fragment } = splitAddress(afterScheme);
  const [owner = '', repository = ''] = segments;
  if (segments.length !== 2 || !segments.every(isPlainName)) throw invalid(text, 'it needs an owner and a repository');
  return { kind: 'github', owner, repository, ref: fragment, credentials };
}

function parseGitLab(text: string, afterScheme: string): GitLabSource {
  const { host = 'gitlab.com', segments, query, fragment } = splitAddress(afterScheme);
  if (segments.length < 2 || !segments.every(isPlainName)) throw invalid(text, 'it needs a group and a repository');
  return { kind: 'gitlab', host, project: segments.join('/'), ref: fragment, token: tokenIn(query) };
}

function parseGit(text: string, afterScheme: string): GitSource {
  const hash = afterScheme.indexOf('#');
  const url = hash < 0 ? afterScheme : afterScheme.slice(0, hash);
  const ref = hash < 0 ? undefined : afterScheme.slice(hash + 1) || undefined;
  if (url === '') throw invalid(text, 'it needs an address to clone');
  if (/^(\w+:\/\/)?-/.test(url) || ref?.startsWith('-')) throw invalid(text, 'git would read it as an option');
  if (/^\w+::/.test(url)) throw invalid(text, 'it names a program for git to run');
  // A bare git://host/path address has lost its scheme to ours.
  return { kind: 'git', url: url.startsWith('//') ? `git:${url}` : url, ref };
}

function parseWebAddress(text: string, afterScheme: string): Source {
  const { host, segments, query } = splitAddress(afterScheme);
  if (!host) throw invalid(text, 'it has no host');
  if (host === 'github.com' && segments.length === 2) return parseGitHub(text, afterScheme);
  const sha = query.get('sha');
  const project = /^api\/v4\/projects\/([^/]+)\/repository\/archive\.zip$/.exec(segments.join('/'))?.[1];
  if (project && sha && text.startsWith('https:')) {
    return { kind: 'gitlab', host, project: decode(project), ref: sha, token: tokenIn(query) };
  }
  const isPage = !segments.includes('-') && segments[0] !== 'api' && !/\.(zip|tar|tgz|gz)$/.test(segments.at(-1) ?? '');
  return host === 'gitlab.com' && isPage ? parseGitLab(text, afterScheme) : { kind: 'url', url: text };
}

const parsers = new Map<string, (text: string, afterScheme: string) => Source>([
  ['haxelib', parseHaxelib],
  ['gh', parseGitHub],
  ['github', parseGitHub],
  ['gitlab', parseGitLab],
  ['git', parseGit],
  ['http', parseWebAddress],
  ['https', parseWebAddress],
]);

/** Reads a source as a user types it or as a pin records it. A bare name means haxelib. */
export function parseSource(text: string): Source {
  if (/[^ -~\xa0-\uffff]|["`]/.test(text)) throw invalid(text, 'it holds a quote or a control character');
  if (text.length > limits.sourceLength)
    throw invalid(`${text.slice(0, 40)}…`, `it is longer than ${limits.sourceLength} characters`);
  // npm writes NAME@VERSION, and hxml NAME:VERSION.
  const typed = text.replace(/^([\w.-]+)[@:](?=\d+\.\d+\.\d+[\w.+-]*$)/, '$1#');
  const scheme = /^([a-z]+):/i.exec(typed)?.[1];
  if (!scheme) return parseHaxelib(text, typed);
  const parser = parsers.get(scheme.toLowerCase());
  if (!parser) throw invalid(text, `${scheme}: is not a known scheme`);
  return parser(text, text.slice(scheme.length + 1));
}

/** The address that lix would record for this source, without any credentials. */
export function formatSource(source: Source): string {
  const fragment = (value: string | undefined) => (value ? `#${value}` : '');
  switch (source.kind) {
    case 'haxelib': {
      const registry = source.registry ?? (source.host && defaultRegistry);
      const query = registry ? `?url=${encodeURIComponent(registry)}` : '';
      return `haxelib:${source.host ? `//${source.host}` : ''}/${source.name}${query}${fragment(source.version)}`;
    }
    case 'github':
      return `gh://github.com/${source.owner}/${source.repository}${fragment(source.ref)}`;
    case 'gitlab':
      return source.ref
        ? `${gitLabApi(source)}/archive.zip?sha=${encodeURIComponent(source.ref)}&`
        : `gitlab://${source.host}/${source.project}`;
    case 'git':
      return `git:${source.url}${fragment(source.ref)}`;
    case 'url':
      return source.url;
  }
}

export const gitLabApi = ({ host, project }: GitLabSource): string =>
  `https://${host}/api/v4/projects/${encodeURIComponent(project)}/repository`;

/** The server that a haxelib source names itself, if any. As in lix, a port means plain http. */
export function namedRegistry({ host, registry }: HaxelibSource): string | undefined {
  if (host) return `${host.includes(':') ? 'http' : 'https'}://${host}/`;
  return registry && (registry.endsWith('/') ? registry : `${registry}/`);
}
