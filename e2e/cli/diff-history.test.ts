import { symlinkSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'vitest';
import { findProgram } from '../../electron/engine/system/find-program';
import { git as engineGit } from '../../electron/engine/system/git';
import { isFile } from '../../electron/engine/system/paths';
import { commit, git, writeFiles } from '../support/files';
import { appFiles, haxerc, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const pinned = (version: string, name = 'aa') => ({ [`haxe_libraries/${name}.hxml`]: pinText(name, version) });

function repository(sandbox: Sandbox): string {
  const project = sandbox.project({ ...appFiles('4.3.6'), ...pinned('1.0.0'), 'tool/.haxerc': haxerc('4.3.6') });
  git(project, 'init');
  commit(project, 'Start');
  return project;
}

test('diff reads the pins through a link to their folder', async ({ sandbox }) => {
  const project = repository(sandbox);
  const tool = join(project, 'tool');
  symlinkSync('../haxe_libraries', join(tool, 'haxe_libraries'));
  commit(project, 'Share the pins');
  expect(await sandbox.haft(tool, ['diff', '--exit-code'])).toMatchObject({ code: 0, stdout: '' });
  writeFiles(project, pinned('2.0.0'));
  expect((await sandbox.haftOk(tool, ['diff'])).stdout).toMatch(/aa +1\.0\.0 → 2\.0\.0/);
});

test('diff compares three dots from the fork, and says when a clone is too shallow', async ({ sandbox }) => {
  const project = repository(sandbox);
  git(project, 'branch', 'feature');
  commit(project, 'Add another', pinned('1.0.0', 'bb'));
  git(project, 'switch', 'feature');
  commit(project, 'Update', pinned('2.0.0'));
  for (const range of ['main...feature', 'main...'])
    expect((await sandbox.haftOk(project, ['diff', range])).stdout).toMatch(/^↑ aa +1\.0\.0 → 2\.0\.0.*\n$/);
  expect((await sandbox.haftOk(project, ['diff', 'main..feature'])).stdout).toContain('- bb');

  git(sandbox.home, 'clone', '--depth=1', pathToFileURL(project).href, 'ci');
  const shallow = await sandbox.haft(join(sandbox.home, 'ci'), ['diff', 'HEAD~1', 'HEAD']);
  expect(shallow).toMatchObject({ code: 128, stderr: expect.stringContaining('git fetch --unshallow') });
});

test("on Windows, git's hooks are sent to a file, below which git-lfs can write nothing", async ({ sandbox }) => {
  const bin = writeFiles(join(sandbox.root, 'bin'), {});
  symlinkSync(findProgram(sandbox.host(), 'git') ?? '', join(bin, 'git.exe'));
  const host = sandbox.host({ platform: 'win32', env: { ...sandbox.env, PATH: bin, PATHEXT: '.exe' } });
  const path = (await engineGit(host, ['config', 'core.hooksPath'], { cwd: sandbox.home })).trim();
  expect([isAbsolute(path), isFile(path)]).toEqual([true, true]);
});
