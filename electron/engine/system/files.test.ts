import { readdirSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, vi } from 'vitest';
import { read, readTree, writeFiles } from '../../../e2e/support/files';
import { appFiles } from '../../../e2e/support/samples';
import { test } from '../../../e2e/support/test';
import { layoutOf } from '../storage/layout';
import { withLock } from './lock';
import { publishFolder } from './staging';
import { contentsOf, transact } from './transaction';

vi.mock('node:fs/promises', async (original) => {
  const actual = await original<typeof import('node:fs/promises')>();
  return { ...actual, rename: vi.fn(actual.rename) };
});

function failRenames(times: number): void {
  for (let index = 0; index < times; index++)
    vi.mocked(rename).mockRejectedValueOnce(Object.assign(new Error('held'), { code: 'EPERM' }));
}

test('on Windows an install outlasts two failed renames; elsewhere it fails at once', async ({ sandbox }) => {
  const staged = writeFiles(join(sandbox.root, 'staged'), { haxe: 'compiler' });
  const destination = join(sandbox.root, 'versions', '4.3.6');
  failRenames(1);
  await expect(publishFolder(staged, destination, 'linux')).rejects.toMatchObject({ code: 'EPERM' });
  failRenames(2);
  await publishFolder(staged, destination, 'win32');
  expect(read(destination, 'haxe')).toBe('compiler');
});

test('a lock admits one at a time and leaves nothing behind', async ({ sandbox }) => {
  const folder = join(sandbox.root, 'locks');
  let inside = 0;
  const work = async () => {
    const crowd = ++inside;
    await sleep(5);
    inside -= 1;
    return crowd;
  };
  expect(await Promise.all([1, 2, 3, 4].map(() => withLock(join(folder, 'a.lock'), work)))).toEqual([1, 1, 1, 1]);
  expect(readdirSync(folder)).toEqual([]);
});

test('a transaction that is stale, or fails after writing, changes nothing', async ({ sandbox }) => {
  const project = sandbox.project(appFiles('4.3.6'));
  const before = readTree(project);
  const edit = (name: string, after: string | null) => ({
    file: join(project, name),
    before: contentsOf(join(project, name)),
    after: after && btoa(after),
  });
  const edits = [edit('.haxerc', 'new'), edit('added', 'new'), edit('build.hxml', null)];
  const { journals } = layoutOf(sandbox.host());
  await expect(transact(journals, edits, 'linux', () => Promise.reject(new Error('late')))).rejects.toThrow('late');
  await expect(
    transact(
      journals,
      [...edits, { ...edit('src/Main.hx', 'new'), before: btoa('other') }],
      'linux',
      async () => undefined,
    ),
  ).rejects.toMatchObject({ code: 'stale-plan' });
  expect([readTree(project), readdirSync(journals)]).toEqual([before, []]);
});

test.for([
  ['linux', {}, '/home/me/haxe', '/home/me/.config/haft'],
  ['darwin', {}, '/home/me/haxe', '/home/me/Library/Application Support/Haft'],
  ['win32', { APPDATA: '/roaming' }, '/roaming/haxe', '/roaming/Haft'],
  ['linux', { HAXE_ROOT: '', HAXESHIM_ROOT: '/shim', HAFT_HOME: '/own' }, '/shim', '/own'],
] as const)('on %s with %j, things are kept in the usual places', ([platform, env, root, haftHome]) => {
  const layout = layoutOf({ platform, env, home: '/home/me' });
  const tail = (path: string) => path.replaceAll('\\', '/').replace(/^[A-Z]:/, '');
  expect([layout.root, layout.cache, layout.haftHome].map(tail)).toEqual([root, `${root}/haxe_libraries`, haftHome]);
});
