import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { read, readTree, writeFiles } from '../support/files';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import { applyPlan, buildLog, button, expect, runCommand, showTab, test } from '../support/window';

const row = (page: Page, name: string) =>
  page.getByRole('row').filter({ has: page.getByRole('button', { name, exact: true }) });

async function add(page: Page, typed: string) {
  await button(page, 'Add library…').click();
  await page.getByRole('combobox', { name: 'Library or source' }).fill(typed);
}

test('search, preview, settle a clash, undo, update, link and remove; the result builds', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const markup = '<img src=x onerror=alert(1)>';
  for (const version of ['1.0.0', '1.1.0'])
    await sandbox.mirror.publish({
      name: 'alpha',
      version,
      dependencies: { core: '1.0.0' },
      manifest: { description: markup, releasenote: `${markup} ${version}` },
    });
  for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name: 'core', version });
  sandbox.mirror
    .repository('github.com/example/beta')
    .commit(libraryFiles({ name: 'beta', version: '0.1.0', dependencies: { core: '2.0.0' } }));
  const project = sandbox.project({ ...appFiles('4.3.6', ['alpha']), 'build.hxml': '-cp src\n-main Main\n--interp\n' });
  const { page, chooseFolder } = await launch(project);
  const dialog = page.getByRole('dialog');
  await showTab(page, 'Libraries');

  await add(page, 'alp');
  await expect(dialog.getByText(markup, { exact: true })).toBeVisible();
  await dialog.getByRole('combobox', { name: 'Version' }).selectOption('1.0.0');
  await button(page, 'Preview').click();
  await expect(dialog.getByRole('listitem')).toContainText(['alpha1.0.0', 'core1.0.0, for alpha', 'build.hxml']);
  expect(existsSync(join(project, 'haxe_libraries'))).toBe(false);
  await applyPlan(page);
  await expect(row(page, 'core')).toContainText(/1\.0\.0.*ready.*MIT.*indirect.*alpha/);
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('uses alpha 1.0.0');

  const before = readTree(project);
  await add(page, 'gh:example/beta');
  await page.keyboard.press('Enter');
  await expect(dialog).toContainText('alpha wants 1.0.0 and beta wants 2.0.0');
  await dialog.getByRole('radio', { name: 'Use 2.0.0' }).click();
  await expect(dialog).toContainText('1.0.0 → 2.0.0');
  await applyPlan(page);
  await expect(row(page, 'core')).toContainText(/2\.0\.0.*clash/);
  await button(page, 'Undo the last change').click();
  await applyPlan(page);
  expect(readTree(project)).toEqual(before);

  await button(page, 'Check for updates').click();
  await expect(row(page, 'alpha')).toContainText('1.1.0');
  await button(page, 'alpha').click();
  await button(page, 'Update').click();
  await expect(dialog).toContainText(`${markup} 1.1.0`);
  await applyPlan(page);
  await button(page, 'Version…').click();
  await dialog.getByRole('radio', { name: '1.0.0' }).check();
  await button(page, 'Preview').click();
  await expect(dialog).toContainText('downgrade');
  await applyPlan(page);

  await chooseFolder(sandbox.project(libraryFiles({ name: 'alpha', version: '9.0.0' }), 'mine'), () =>
    button(page, 'Link…').click(),
  );
  await applyPlan(page);
  await expect(row(page, 'alpha')).toContainText(/linked.*do not commit/);
  await button(page, 'Unlink').click();
  await applyPlan(page);
  expect(readTree(project)).toEqual(before);

  await runCommand(page, 'alpha: Remove');
  await expect(dialog).toContainText('build.hxml still names alpha');
  await expect(dialog.getByRole('checkbox', { name: /Also remove core/ })).toBeChecked();
  await applyPlan(page);
  expect(readTree(join(project, 'haxe_libraries'))).toEqual({});
});

test('a folder of another tool is offered an import; a saved token opens a private library', async ({
  sandbox,
  launch,
}) => {
  const repository = sandbox.mirror.repository('github.com/example/secret');
  repository.commit(libraryFiles({ name: 'secret', version: '1.0.0' }));
  repository.token = 'made-up-token';
  const dependencies = [
    { name: 'secret', type: 'git', url: 'https://github.com/example/secret' },
    { name: 'old', type: 'hg' },
  ];
  const project = sandbox.project({ 'hmm.json': JSON.stringify({ dependencies }) });
  const { page } = await launch(project);
  await button(page, 'Settings').click();
  await page.getByRole('checkbox', { name: 'Send tokens to the mirror' }).check();
  await page.getByLabel('Token', { exact: true }).fill(repository.token);
  await button(page, 'Save token').click();
  await expect(page.getByRole('list', { name: 'Tokens' })).toContainText('github.com');

  await button(page, 'Settings').click();
  await button(page, 'Import…').click();
  await expect(page.getByRole('dialog')).toContainText('Mercurial is not supported');
  await applyPlan(page);
  expect(read(project, 'haxe_libraries', 'secret.hxml')).toContain('"gh://github.com/example/secret#');
  expect(JSON.stringify(readTree(project)) + (await page.content())).not.toContain(repository.token);
});

test('a plan longer than the window scrolls to its last change', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const needs = Array.from({ length: 24 }, (_, index) => `part${index + 10}`);
  for (const name of needs) await sandbox.mirror.publish({ name, version: '1.0.0' });
  const dependencies = Object.fromEntries(needs.map((name) => [name, '']));
  await sandbox.mirror.publish({ name: 'alpha', version: '1.0.0', dependencies });
  const { page, resize } = await launch(sandbox.project(appFiles('4.3.6')));
  await resize(960, 660);
  await showTab(page, 'Libraries');
  await add(page, 'alpha');
  await page.getByRole('combobox', { name: 'Version' }).waitFor();
  await button(page, 'Preview').click();
  const changes = page.getByRole('dialog').getByRole('listitem');
  await changes.first().hover();
  await page.mouse.wheel(0, 5000);
  await expect(changes.filter({ hasText: 'part33' })).toBeInViewport();
});

test('the cache page verifies, repairs, prunes after a preview, and deletes', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  for (const name of ['used', 'spare']) await sandbox.mirror.publish({ name, version: '1.0.0' });
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/used.hxml': pinText('used', '1.0.0') });
  for (const args of [['download'], ['add', 'spare', '--dry-run']]) await sandbox.haftOk(project, args);
  writeFiles(sandbox.cache, { 'used/1.0.0/haxelib/src/Used.hx': 'tampered' });
  const { page } = await launch(project);
  await runCommand(page, 'Verify the cache');
  await expect(page.getByRole('alert')).toContainText('src/Used.hx has changed');
  await button(page, 'Repair').click();
  await expect(page.getByText('no file has changed')).toBeVisible();

  const libraries = page.getByRole('table', { name: 'Libraries' }).locator('tbody tr');
  for (const [name, left] of [
    ['Prune unused…', ['used 1.0.0']],
    ['Delete used 1.0.0', []],
  ] as const) {
    await button(page, name).click();
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /^Delete/ })
      .click();
    await expect(libraries).toHaveCount(left.length);
    await expect(libraries).toContainText([...left]);
  }
  await expect(page.getByRole('navigation')).toContainText('1 missing');
});
