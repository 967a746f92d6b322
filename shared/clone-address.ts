import { HaftError } from './errors';
import { maskSecrets } from './secrets';

export interface CloneAddress {
  /** As git takes it. */
  url: string;
  /** A branch or a tag. */
  ref?: string;
  /** What git would call the folder. */
  name: string;
  /** `url` is a path on this machine. */
  isLocal: boolean;
}

const shorthands: Record<string, string> = { gh: 'github.com', github: 'github.com', gitlab: 'gitlab.com' };
const localPath = /^(\.{1,2}([\\/]|$)|[\\/]|[a-z]:[\\/])/i;

function urlOf(text: string): string | undefined {
  const [, scheme = '', path] = /^([a-z]+):(?!\/\/)(.+)$/.exec(text) ?? [];
  if (Object.hasOwn(shorthands, scheme)) return `https://${shorthands[scheme]}/${path}`;
  if (scheme === 'git' && path) return urlOf(path);
  if (/^(https?|ssh|git|file):\/\/[^-\s]/i.test(text) || /^(\w[\w.-]*@)?\w[\w.-]+:(?!:|\/\/)[^-\s]/.test(text))
    return text;
  if (/^\w[\w-]*\/[\w.-]+$/.test(text)) return `https://github.com/${text}`;
  return /^\w[\w-]*(\.[\w-]+)+\/\S+$/.test(text) ? `https://${text}` : undefined;
}

/** A page inside a repository stands for the repository, and the page of a branch for that branch. */
function withoutPage(url: string): { url: string; ref?: string } {
  const plain = url.replace(/^https:\/\/www\./, 'https://');
  const [, repository, page = ''] =
    /^(https:\/\/(?:[^/@]*@)?github\.com\/[^/?]+\/[^/?]+)(.*)$/.exec(plain) ??
    /^(https?:\/\/.+?)\/-(\/.*)$/.exec(plain) ??
    [];
  return repository ? { url: repository, ref: /^\/tree\/([^?]+?)\/?(\?|$)/.exec(page)?.[1] } : { url };
}

/** Reads what people paste: `OWNER/REPO`, a clone address, a web page, or a whole `git clone` command. */
export function parseCloneAddress(typed: string): CloneAddress {
  const text = typed.trim().replace(/^(git|gh repo) clone\s+/, '');
  const isLocal = localPath.test(text);
  const [, address = '', fragment] = (isLocal ? /^(.*)$/.exec(text) : /^([^#\s]*)(?:#(\S*))?$/.exec(text)) ?? [];
  const found = isLocal ? address : urlOf(address);
  const { url, ref } = found && !/\p{Cc}/u.test(text) ? withoutPage(found) : { url: '', ref: undefined };
  const name = url
    .replace(/\?.*/, '')
    .split(/[\\/:]/)
    .map((part) => part.replace(/\.git$/, ''))
    .findLast((part) => part !== '');
  if (!name) {
    throw new HaftError(
      'bad-address',
      `${maskSecrets(text) || 'Nothing'} is not the address of a git repository.`,
      'Use OWNER/REPO for GitHub, or an address such as https://HOST/PATH or git@HOST:PATH.',
    );
  }
  return { url, ref: (fragment !== 'readme' && fragment) || ref, name, isLocal };
}
