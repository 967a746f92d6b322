import { HaftError, orElse } from './errors';
import { maskSecrets } from './secrets';
import { splitWords } from './words';

export interface CloneAddress {
  /** As git takes it. */
  url: string;
  /** A branch, a tag or a commit. From a web page, a folder may follow it after a slash. */
  ref?: string;
  /** What git would call the folder. */
  name: string;
  /** `url` is a path on this machine. */
  isLocal: boolean;
}

const shorthands: Record<string, string> = { gh: 'github.com', github: 'github.com', gitlab: 'gitlab.com' };
const localPath = /^(~[\\/]|\.{1,2}([\\/]|$)|[\\/]|[a-z]:[\\/])/i;

function urlOf(text: string): string | undefined {
  const [, scheme = '', path] = /^([a-z]+):(?!\/\/)(.+)$/.exec(text) ?? [];
  if (Object.hasOwn(shorthands, scheme)) return `https://${shorthands[scheme]}/${path}`;
  if (scheme === 'git' && path) return urlOf(path);
  if (/^(https?|ssh|git|file):\/\/[^-\s]/i.test(text) || /^(\w[\w.-]*@)?\w[\w.-]+:(?!:|\/\/)[^-\s]/.test(text))
    return text;
  if (/^\w[\w-]*\/[\w.-]+$/.test(text)) return `https://github.com/${text}`;
  return /^\w[\w-]*(\.[\w-]+)+\/\S+$/.test(text) ? `https://${text}` : undefined;
}

const decoded = (path: string) => orElse(() => decodeURIComponent(path), path);

/** A page inside a repository stands for the repository, and the page of a branch for that branch. */
function withoutPage(url: string): { url: string; ref?: string } {
  const plain = url.replace(/^https:\/\/www\./, 'https://');
  const [, repository, page = ''] =
    /^(https:\/\/(?:[^/@]*@)?github\.com\/[^/?]+\/[^/?]+)(.*)$/.exec(plain) ??
    /^(https?:\/\/.+?)\/-(\/.*)$/.exec(plain) ??
    [];
  const path = /^\/(?:tree|blob|commit)\/([^?]+?)\/?(\?|$)/.exec(page)?.[1];
  return repository ? { url: repository, ref: path && decoded(path) } : { url };
}

const optionWithValue = /^(-[bcjou]|--(branch|config|jobs|origin|depth|filter|reference|template|shallow-\w+e))$/;

/** The address, the folder and the branch of a `git clone` command. Its other options are passed over. */
function readCommand(words: string[]): { text: string; folder?: string; branch?: string } {
  const [text = '', folder] = words.filter(
    (word, index) => !word.startsWith('-') && !optionWithValue.test(words[index - 1] ?? ''),
  );
  return { text, folder, branch: /(?:^| )(?:-b ?|--branch[= ])(\S+)/.exec(words.join(' '))?.[1] };
}

/** Reads what people paste: `OWNER/REPO`, a clone address, a web page, or a whole `git clone` command. */
export function parseCloneAddress(typed: string): CloneAddress {
  const command = /^(?:\$ )?(?:git|gh repo) clone\s+([^\n&;]*)/.exec(typed.trim())?.[1];
  const { text, folder, branch } = command ? readCommand(splitWords(command)) : { text: typed.trim() };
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
  return {
    url,
    ref: branch ?? ((!/^(readme|L\d+.*)$/.test(fragment ?? '') && fragment) || ref),
    name: /^[\w-][\w.-]*$/.exec(folder ?? '')?.[0] ?? name,
    isLocal,
  };
}
