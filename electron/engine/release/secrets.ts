import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { splitLines } from '../../../shared/hxml';
import { realPath } from '../system/paths';
import { decodeText } from '../system/text';

const secretNames =
  /^(id_(rsa|dsa|ecdsa|ed25519)|.*\.(key|p12|pfx|p8|ppk|jks|keystore|kdbx|env)|\.env(\..*)?|\.?(netrc|npmrc)|(.*[-_.])?((deploy|private|secret|signing|api|ssh)[-_]?keys?|secrets?|credentials|passwords?)(\.(enc|gpg|txt|json|ya?ml|toml|ini|cfg|properties|xml))?)$/i;

const secretTexts: [what: string, pattern: RegExp][] = [
  // A library that parses keys has the heading too, but no key after it.
  ['a private key', /-----BEGIN [A-Z ]*PRIVATE KEY( BLOCK)?-----(\s|\\[rn])+([\w-]+: |[\w+/]{4})/],
  ['a GitHub token', /\b(gh[pousr]_[A-Za-z0-9]{36}|github_pat_\w{40})/],
  ['a GitLab token', /\bglpat-[\w-]{20}/],
  ['an npm token', /\bnpm_[A-Za-z0-9]{36}\b/],
  ['an AWS key', /\bAKIA(?!IOSFODNN7EXAMPLE)[A-Z2-7]{16}(?![\w+/])/],
  ['a Slack token', /\bxox[abprs]-\d+-[\w-]{10}/],
  ['a Stripe key', /\b[sr]k_live_\w{20}/],
];

const mostScannedBytes = 20_000_000;

/** Why a file looks like a key or a secret, if it does. The secret itself is never quoted. */
export function secretIn(file: string): string | undefined {
  const text = statSync(file).size <= mostScannedBytes ? decodeText(readFileSync(file)) : '';
  for (const [what, pattern] of secretTexts) {
    const at = text.search(pattern);
    if (at >= 0) return `holds what looks like ${what}, on line ${splitLines(text.slice(0, at)).length}`;
  }
  const isNamedSo = [file, realPath(file)].some((path) => secretNames.test(basename(path)));
  return isNamedSo ? 'is named like a key or a secret' : undefined;
}
