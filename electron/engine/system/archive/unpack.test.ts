import { randomBytes } from 'node:crypto';
import { existsSync, mkdtempSync, readdirSync, readFileSync, readlinkSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect } from 'vitest';
import { tarballOf, tarOf, zipOf } from '../../../../e2e/mirror/archives';
import { type Files, read, readTree } from '../../../../e2e/support/files';
import { distFolder } from '../../../../e2e/support/places';
import type { Sandbox } from '../../../../e2e/support/sandbox';
import { isWindows, test } from '../../../../e2e/support/test';
import { HaftError } from '../../../../shared/errors';
import { hashTree, writtenBelow } from '../contents/listing';
import { type UnpackOptions, unpack } from './unpack';

function unpackBytes({ root }: Sandbox, bytes: Buffer, options: Partial<UnpackOptions> = {}) {
  const folder = mkdtempSync(join(root, 'unpack-'));
  writeFileSync(join(folder, 'archive'), bytes);
  return unpack(join(folder, 'archive'), join(folder, 'out'), {
    address: 'https://example.com/x',
    platform: process.platform,
    signal: new AbortController().signal,
    ...options,
  });
}

const link = (path: string, linkpath: string, type: 'SymbolicLink' | 'Link' = 'SymbolicLink') => ({
  path,
  linkpath,
  type,
});

test.skipIf(isWindows)('modes and links inside the archive are kept', async ({ sandbox }) => {
  const tar = await unpackBytes(
    sandbox,
    tarOf([
      { path: 'top/run', mode: 0o4755, contents: 'x' },
      link('top/lib/soft', '../run'),
      link('top/hard', 'top/run', 'Link'),
    ]),
  );
  expect([statSync(join(tar, 'run')).mode & 0o7100, readlinkSync(join(tar, 'lib/soft')), read(tar, 'hard')]).toEqual([
    0o100,
    '../run',
    'x',
  ]);
  const zip = await unpackBytes(
    sandbox,
    await zipOf({ run: 'x', soft: 'run', 'é.hx': '' }, { modes: { run: 0o100755, soft: 0o120777 } }),
  );
  expect([
    statSync(join(zip, 'run')).mode & 0o100,
    readlinkSync(join(zip, 'soft')),
    existsSync(join(zip, 'é.hx')),
  ]).toEqual([0o100, 'run', true]);
});

test('on Windows a link becomes a copy, and names that Windows would misread are refused', async ({ sandbox }) => {
  const root = await unpackBytes(sandbox, tarOf([{ path: 'a', contents: 'x' }, link('b', 'a')]), { platform: 'win32' });
  expect(readdirSync(root, { withFileTypes: true }).map((entry) => entry.isFile())).toEqual([true, true]);
  for (const path of ['C:/x', 'a:stream', 'dir/.. /x', 'NUL']) {
    await expect(unpackBytes(sandbox, tarOf([{ path }]), { platform: 'win32' }), path).rejects.toMatchObject({
      code: 'unsafe-archive',
    });
  }
});

test('on Windows links of every kind become copies, in any order, and none loops', async ({ sandbox }) => {
  const links = { 'a/first': 'second', 'a/second': '../through/x', through: 'real', 'real/up': '..', 'real/self': '.' };
  const broken = { circle: 'round', round: 'circle', dangling: 'nowhere' };
  const entries = Object.entries({ ...links, ...broken }).map(([path, target]) => link(path, target));
  const root = await unpackBytes(sandbox, tarOf([...entries, { path: 'real/x', contents: 'x' }]), {
    platform: 'win32',
  });
  for (const path of ['a/first', 'through/x', 'real/self/x', 'real/up/real/x', 'real/up/a/first'])
    expect(readFileSync(join(root, path), 'utf8'), path).toBe('x');
  expect(readdirSync(root).sort()).toEqual(['a', 'real', 'through']);
});

test('on Windows the copies count towards the limits', async ({ sandbox }) => {
  const doubling = Array.from({ length: 30 }, (_, level) =>
    ['a', 'b'].map((name) => link(`${level + 1}/${name}`, `../${level}`)),
  );
  const options = { platform: 'win32', limits: { archiveEntries: 500, unpackedBytes: 1 << 20 } } as const;
  await expect(unpackBytes(sandbox, tarOf([{ path: '0/x' }, ...doubling.flat()]), options)).rejects.toThrow(
    'more than 500',
  );
});

test.for(['what?.md', 'a|b', 'docs./x', 'x ', 'aux.hx', 'src/COM1'])(
  '%j is named as unfit for Windows',
  async (path, { sandbox }) => {
    await expect(unpackBytes(sandbox, tarOf([{ path }]), { platform: 'win32' })).rejects.toThrow(
      `${JSON.stringify(path)} has a name that Windows cannot hold`,
    );
  },
);

test.skipIf(isWindows)('no entry or link reaches outside its folder', async ({ sandbox }) => {
  const hostile = [
    await zipOf({ '../../escaped': 'x' }),
    await zipOf({ 'a\\..\\..\\..\\escaped': 'x' }),
    await zipOf({ soft: '../../escaped', other: '' }, { modes: { soft: 0o120777 } }),
    tarOf([{ path: '../../escaped' }]),
    tarOf([link('soft', sandbox.root), { path: 'other' }]),
    tarOf([link('soft', '..'), { path: 'soft/escaped' }, { path: 'other' }]),
    tarOf([link('inner', 'other'), { path: 'inner/through' }, { path: 'other/file' }]),
    tarOf([link('top/soft', '../sibling'), { path: 'top/other' }]),
    tarOf([link('hard', '../../escaped', 'Link')]),
    tarOf([{ path: 'both' }, { path: 'both/file' }]),
  ];
  for (const [index, bytes] of hostile.entries())
    await expect(unpackBytes(sandbox, bytes), `archive ${index}`).rejects.toMatchObject({ code: 'unsafe-archive' });
  expect(
    Object.keys(readTree(sandbox.root)).filter((path) => path.endsWith('escaped') && !path.includes('/out/')),
  ).toEqual([]);

  // Each link is harmless alone; followed by the system, the second would climb out through the first.
  const root = await unpackBytes(sandbox, tarOf([link('here', '.'), link('up', 'here/..'), { path: 'other' }]));
  expect(readlinkSync(join(root, 'up'))).toBe('.');
});

test('a failed checksum and a cut-off archive are damage', async ({ sandbox }) => {
  const flip = (bytes: Buffer, at: number) => Buffer.from(bytes).fill(bytes[at] ^ 1, at, at + 1);
  const small = await zipOf({ 'a.txt': 'the contents' }, { compress: false });
  const large = await zipOf({ 'a.bin': randomBytes(3e6) }, { compress: false });
  const tar = tarOf([{ path: 'a', contents: randomBytes(5000) }]);
  const tarball = gzipSync(tar);
  const damaged = [
    flip(small, small.indexOf('contents')),
    flip(large, 1e6),
    small.subarray(0, 60),
    flip(tarball, tarball.length - 6),
    tarball.subarray(0, 900),
    tar.subarray(0, 2000),
  ];
  for (const [index, bytes] of damaged.entries())
    await expect(unpackBytes(sandbox, bytes), `archive ${index}`).rejects.toMatchObject({ code: 'damaged-archive' });
});

test('an entry of several megabytes is streamed whole', async ({ sandbox }) => {
  const contents = randomBytes(5e6);
  for (const bytes of [await zipOf({ big: contents }), tarballOf({ big: contents })])
    expect(readFileSync(join(await unpackBytes(sandbox, bytes), 'big')).equals(contents)).toBe(true);
});

const manyFiles = Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`p${index % 7}/${index}`, `${index}`]));

test.for([distFolder, join(distFolder, 'gone')])(
  'a large zip gives the same files and hashes with threads from %s',
  async (folder, { sandbox }) => {
    const files = { ...manyFiles, mid: 'mid '.repeat(1e6), huge: 'huge '.repeat(3e6) };
    const hashes = new Map<string, string>();
    const root = await unpackBytes(sandbox, await zipOf(files), { distFolder: folder, hashes });
    expect(isDeepStrictEqual(readTree(root), files)).toBe(true);
    expect(writtenBelow(root, hashes)).toEqual(await hashTree(root));
  },
);

test('threads drop no check, and of two entries for one file the later wins', async ({ sandbox }) => {
  const stored = await zipOf({ ...manyFiles, last: 'the contents' }, { compress: false });
  stored.write('X', stored.indexOf('contents'));
  await expect(unpackBytes(sandbox, stored, { distFolder })).rejects.toThrow('is damaged: last fails its checksum');
  for (const files of [{ '../escaped': 'x' }, { p0: 'x' }] as Files[]) {
    await expect(unpackBytes(sandbox, await zipOf({ ...manyFiles, ...files }), { distFolder })).rejects.toMatchObject({
      code: 'unsafe-archive',
    });
  }
  const twins = await zipOf({ 'a/b': 'first '.repeat(1e6), ...manyFiles, 'a\\b': 'second' });
  expect(read(await unpackBytes(sandbox, twins, { distFolder }), 'a/b')).toBe('second');
});

test('too many entries, or too large a size, is refused', async ({ sandbox }) => {
  const files = { a: 'x'.repeat(9000), b: '', c: '' };
  for (const bytes of [await zipOf(files), tarballOf(files)]) {
    await expect(unpackBytes(sandbox, bytes, { limits: { archiveEntries: 2, unpackedBytes: 1e6 } })).rejects.toThrow(
      'more than 2 entries',
    );
    await expect(unpackBytes(sandbox, bytes, { limits: { archiveEntries: 9, unpackedBytes: 5000 } })).rejects.toThrow(
      'unpacks to more than 5 kB',
    );
  }
});

test('a damaged byte anywhere gives the files or an error of ours', { timeout: 900_000 }, async ({ sandbox }) => {
  const files = { 'top/a.txt': 'alpha '.repeat(20), 'top/src/B.hx': 'class B {}' };
  const archives = [await zipOf(files), tarballOf(files), tarOf([{ path: 'a', contents: 'x' }, link('b', 'a')])];
  const numRuns = Math.min(fc.readConfigureGlobal().numRuns ?? 100, 20_000);
  const damage = fc.asyncProperty(fc.constantFrom(...archives), fc.nat(), fc.nat(255), async (archive, at, byte) => {
    const outcome = await unpackBytes(
      sandbox,
      Buffer.from(archive).fill(byte, at % archive.length, (at % archive.length) + 1),
    ).catch((error) => error);
    if (typeof outcome !== 'string') expect(outcome).toBeInstanceOf(HaftError);
  });
  await fc.assert(damage, { numRuns });
});
