import { HaftError } from '../../../shared/errors';
import { didYouMean } from '../../../shared/nearest';

export type Refs = ReadonlyMap<string, string>;

/** Reads the `SHA NAME` pairs of `git ls-remote` or of a smart HTTP advertisement. */
export function parseRefs(listing: string): Refs {
  return new Map(
    [...listing.matchAll(/([0-9a-f]{40})[ \t](HEAD|refs\/[^\s\0]+)/g)].map(([, sha = '', name = '']) => [name, sha]),
  );
}

/** The commit of exactly this branch or tag. An annotated tag gives its commit, not the tag object. */
export function commitOfRef(refs: Refs, ref = 'HEAD'): string | undefined {
  const names = [ref, `refs/tags/${ref}`, `refs/heads/${ref}`, `refs/${ref}`].flatMap((name) => [`${name}^{}`, name]);
  return names.map((name) => refs.get(name)).find(Boolean);
}

export const isShortCommit = (ref: string | undefined): boolean => /^[0-9a-f]{4,39}$/i.test(ref ?? '');

export function unknownRef(repository: string, ref: string | undefined, refNames: Iterable<string>): HaftError {
  if (ref === undefined)
    return new HaftError('unknown-ref', `${repository} has no default branch.`, 'Name a branch or a tag after #.');
  const names = [...refNames]
    .map((name) => name.replace(/^refs\/(heads|tags)\/|\^\{\}$/g, ''))
    .filter((name) => !name.startsWith('refs/'));
  const hint = didYouMean(ref, names) ?? 'Check its spelling, or leave it out for the default branch.';
  return new HaftError('unknown-ref', `${repository} has no branch, tag or commit named ${ref}.`, hint);
}
