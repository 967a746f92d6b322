import type { Page } from '@playwright/test';
import { commit, git, read, writeFiles } from '../support/files';
import { appFiles, haxerc, pinText } from '../support/samples';
import { applyPlan, button, expect, showTab, test } from '../support/window';

const changes = (page: Page) => page.getByRole('list', { name: 'Changed pins' }).getByRole('listitem');

async function showMode(page: Page, name: string): Promise<void> {
  await showTab(page, 'Graph');
  await page.getByRole('radio', { name }).click();
}

test('after a private import, Changes has nothing to show or revert', async ({ sandbox, launch }) => {
  await sandbox.mirror.publish({ name: 'alpha', version: '1.0.0' });
  const project = sandbox.project({ ...appFiles('4.3.6', ['alpha']), '.haxerc': null });
  git(project, 'init');
  commit(project, 'Start');
  await sandbox.haftOk(project, ['import', '--private']);
  const { page } = await launch(project);
  await showMode(page, 'Changes');
  await expect(page.getByText('No pin has changed')).toBeVisible();
  await expect(button(page, 'Revert all…')).toHaveCount(0);
  expect((await sandbox.haft(project, ['diff', '--exit-code'])).code).toBe(0);
});

test('reverting a pin that is needed warns as removing it does', async ({ sandbox, launch }) => {
  const project = sandbox.project(appFiles('4.3.6', ['alpha']));
  git(project, 'init');
  commit(project, 'Start');
  writeFiles(project, {
    'haxe_libraries/alpha.hxml': pinText('alpha', '1.0.0', { dependencies: ['core'] }),
    'haxe_libraries/core.hxml': pinText('core', '1.0.0'),
  });
  const { page } = await launch(project);
  const dialog = page.getByRole('dialog');
  await showMode(page, 'Changes');
  await button(page, 'Revert core').click();
  await expect(dialog).toContainText('alpha still needs core, and will not build without it.');
  await button(page, 'Cancel').click();
  await button(page, 'Revert all…').click();
  await expect(dialog).toContainText('build.hxml still names alpha');
  await expect(dialog).not.toContainText('still needs core');
});

test('Back returns to the same form, and "Pin it…" takes the version that is asked for', async ({
  sandbox,
  launch,
}) => {
  for (const version of ['1.1.0', '1.2.0'])
    for (const name of ['tile', 'tiles', 'tilemap']) await sandbox.mirror.publish({ name, version });
  const files = { ...appFiles('4.3.6'), 'tests.hxml': '-lib tilemap:1.1.0\n-main T\n--interp\n' };
  const project = sandbox.project(files);
  const { page } = await launch(project);
  const dialog = page.getByRole('dialog');
  const field = (name: string) => dialog.getByRole('combobox', { name });
  await showTab(page, 'Libraries');
  await button(page, 'Add library…').first().click();
  await field('Library or source').fill('tile');
  await dialog.getByRole('option', { name: 'tiles' }).click();
  await expect(dialog.getByRole('heading', { name: 'tiles' })).toBeVisible();
  await field('Version').selectOption('1.1.0');
  await field('The hxml file').selectOption('tests.hxml');
  await dialog.getByRole('checkbox', { name: 'Pin its dependencies too' }).uncheck();
  await button(page, 'Preview').click();
  await expect(dialog.getByRole('listitem')).toContainText(['tiles1.1.0', 'tests.hxml']);
  await button(page, 'Back').click();
  await expect(dialog.getByRole('heading', { name: 'tiles' })).toBeVisible();
  await expect(field('Version')).toHaveValue('1.1.0');
  await expect(field('The hxml file')).toHaveValue('tests.hxml');
  await expect(dialog.getByRole('checkbox', { name: 'Pin its dependencies too' })).not.toBeChecked();
  await button(page, 'Cancel').click();

  await button(page, 'tilemap').click();
  await button(page, 'Pin it…').click();
  await expect(dialog.getByRole('listitem')).toHaveText([/tilemap1\.1\.0/]);
  await applyPlan(page);
  expect(read(project, 'haxe_libraries/tilemap.hxml')).toBe(pinText('tilemap', '1.1.0'));
  expect(read(project, 'build.hxml')).toBe(appFiles('4.3.6')['build.hxml']);
});

test("a branch that shares a tag's name, and a change of resolveLibs, show as in git", async ({ sandbox, launch }) => {
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/core.hxml': pinText('core', '1.0.0') });
  git(project, 'init');
  commit(project, 'Start');
  git(project, 'tag', 'next');
  git(project, 'switch', '-c', 'next');
  commit(project, 'Newer', { 'haxe_libraries/core.hxml': pinText('core', '2.0.0') });
  git(project, 'switch', 'main');
  commit(project, 'Mix', { '.haxerc': haxerc('4.3.6', 'mixed') });
  const { page } = await launch(project);
  await showMode(page, 'History');
  await expect(changes(page)).toHaveText([/resolveLibs.*scoped → mixed/]);
  await showMode(page, 'Changes');
  await page.getByRole('combobox', { name: 'Compare from' }).click();
  await page.getByRole('group', { name: 'Branches' }).getByRole('option', { name: 'next' }).click();
  await expect(changes(page)).toContainText(['resolveLibs', 'core2.0.0 → 1.0.0']);
  await button(page, 'Revert all…').click();
  await applyPlan(page);
  expect(git(project, 'diff', 'heads/next')).toBe('');
});
