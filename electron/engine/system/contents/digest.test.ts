import { createHash } from 'node:crypto';
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import fc from 'fast-check';
import { expect } from 'vitest';
import { tarOf } from '../../../../e2e/mirror/archives';
import { isWindows, test } from '../../../../e2e/support/test';
import { unpack } from '../archive/unpack';
import { contentsDigest } from './digest';
import { hashTree } from './listing';

const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');

test('the digest is as the manual states it, and heeds only the files', () => {
  const [one, two] = [sha256('1'), sha256('2')];
  const digest = sha256(`a/é.hx\0${two}\nb\0${one}\n`);
  expect(contentsDigest({ b: one, 'a/é.hx': two })).toBe(digest);
  const repacked = { 'x/y/a/e\u0301.hx': two, 'x/y/b': one, 'x/y/.DS_Store': one, '__MACOSX/x/._b': one };
  expect(contentsDigest(repacked)).toBe(digest);
  const others: Record<string, string>[] = [{ b: two, 'a/é.hx': one }, { B: one, 'a/é.hx': two }, { b: one }];
  for (const other of [...others, { b: one, 'a/é.hx': two, '__MACOSX/A.hx': one }])
    expect(contentsDigest(other)).not.toBe(digest);
});

test.skipIf(isWindows)('links give the digest that their copies on Windows give', async ({ sandbox }) => {
  const places = ['a/f', 'a/b/f', 'c/f', 'f'];
  const names = ['l', 'm', 'a/l', 'a/b/l', 'c/l'];
  const targets = fc.constantFrom(...places, ...names, '.', 'a', 'a/b', 'c', 'l/f', 'm/b', 'nowhere');
  const property = fc.asyncProperty(fc.dictionary(fc.constantFrom(...names), targets), async (links) => {
    const folder = mkdtempSync(join(sandbox.root, 'links-'));
    const linkEntries = Object.entries(links).map(([path, target]) => ({
      path,
      type: 'SymbolicLink' as const,
      linkpath: posix.relative(posix.dirname(path), target) || '.',
    }));
    writeFileSync(join(folder, 'tar'), tarOf([...places.map((path) => ({ path, contents: path })), ...linkEntries]));
    const digestOn = async (platform: NodeJS.Platform) => {
      const options = { address: 'x', platform, signal: new AbortController().signal };
      return contentsDigest(await hashTree(await unpack(join(folder, 'tar'), join(folder, platform), options)));
    };
    expect(await digestOn('linux')).toBe(await digestOn('win32'));
  });
  await fc.assert(property, { numRuns: Math.min(fc.readConfigureGlobal().numRuns ?? 100, 3000) });
});
