import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { writeFiles } from '../support/files';
import { serveTinyTools } from '../support/locks';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedRoot } from '../support/shims';
import { test } from '../support/test';

const version = '1.0.0';
const prune = (sandbox: Sandbox) => sandbox.haftOk(sandbox.home, ['cache', 'prune', '--yes']);
const cached = ({ cache }: Sandbox) => readdirSync(cache).filter((name) => !name.startsWith('.'));

async function projectWith(sandbox: Sandbox, ...names: string[]): Promise<string> {
  serveTinyTools(sandbox);
  for (const name of names) await sandbox.mirror.publish({ name, version });
  const pins = names.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, version)]);
  const project = sandbox.project({ ...appFiles('4.3.6'), ...Object.fromEntries(pins) }, 'game');
  await sandbox.haftOk(project, ['download']);
  return project;
}

test('prune deletes unchanged downloads, and lists the rest with the reason', async ({ sandbox }) => {
  const project = await projectWith(sandbox, 'added', 'edited', 'plain');
  writeFiles(cachedRoot(sandbox, 'edited'), { 'src/Edited.hx': 'mine' });
  writeFiles(cachedRoot(sandbox, 'added'), { 'notes.txt': 'mine' });
  for (const name of ['bylix', 'only']) writeFiles(cachedRoot(sandbox, name), libraryFiles({ name, version }));
  writeFiles(writeFiles(project, { haxe_libraries: null }), { 'haxe_libraries/only.hxml': pinText('only', version) });
  await sandbox.haftOk(project, ['lock', '--trust-cache']);
  writeFiles(project, { haxe_libraries: null, '.haxerc': haxerc('4.2.5') });

  const { stderr } = await prune(sandbox);
  expect(cached(sandbox)).toEqual(['added', 'bylix', 'edited', 'only']);
  expect(readdirSync(join(sandbox.haxeRoot, 'versions'))).toEqual([]);
  expect(stderr).toMatch(
    /added.*Edited: notes.txt\n.*bylix.*did not download.*\n.*src\/Edited.hx\n.*only.*may be gone/,
  );
  expect((await sandbox.haftOk(project, ['cache', 'delete', 'edited', 'edited/1.0.0'])).stderr).toContain('1 entry');
});

test('all is spared while a project is away, until it is forgotten', async ({ sandbox }) => {
  const project = await projectWith(sandbox, 'used');
  renameSync(project, `${project} elsewhere`);
  expect((await prune(sandbox)).stderr).toMatch(/game may need it.*is away.*haft projects forget/s);
  mkdirSync(project);
  await prune(sandbox);
  expect(cached(sandbox)).toEqual(['used']);
  expect(existsSync(join(sandbox.haxeRoot, 'versions', '4.3.6'))).toBe(true);

  rmSync(project, { recursive: true });
  await sandbox.haftOk(sandbox.home, ['projects', 'forget', project]);
  expect((await prune(sandbox)).stderr).toContain('Deleted 3 entries');
});

test('a pin or a .haxerc that cannot be read spares what it might name', async ({ sandbox }) => {
  const project = await projectWith(sandbox, 'used');
  const conflict = `<<<<<<< ours\n${pinText('used', version)}\n=======\n${pinText('used', '2.0.0')}\n>>>>>>> theirs\n`;
  writeFiles(project, { 'haxe_libraries/used.hxml': conflict, '.haxerc': '{broken' });
  expect((await prune(sandbox)).stderr).toMatch(/used.hxml.*conflict.*haxerc.*nothing to prune/s);
  writeFiles(project, { haxe_libraries: null });
  await prune(sandbox);
  expect(cached(sandbox)).toEqual([]);
  expect(existsSync(join(sandbox.haxeRoot, 'versions', '4.3.6'))).toBe(true);
});

test('a shim makes its project known', async ({ sandbox }) => {
  const first = await projectWith(sandbox, 'used');
  const second = sandbox.project({ '.haxerc': haxerc('4.3.6') }, 'second');
  renameSync(join(first, 'haxe_libraries'), join(second, 'haxe_libraries'));
  await sandbox.haftOk(second, ['haxelib', 'path', 'used']);
  await prune(sandbox);
  expect(cached(sandbox)).toEqual(['used']);
});
