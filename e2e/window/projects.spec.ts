import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { unpackedFolder } from '../setup/toolchains';
import { read, writeFiles } from '../support/files';
import { appFiles, haxerc, pinText } from '../support/samples';
import { buildLog, button, expect, pickVersion, projectRows, runCommand, showTab, test } from '../support/window';

test('a new project builds at once, and a refused name keeps what was typed', async ({ sandbox, launch }) => {
  sandbox.project({ 'taken.txt': '' }, 'taken');
  const { page } = await launch();
  await button(page, 'New project…').click();
  await page.getByRole('textbox', { name: 'Name' }).fill('taken');
  await page.getByRole('radio', { name: 'Interpreter' }).check();
  await button(page, 'Create project').click();
  await expect(page.getByRole('alert')).toContainText('already exists and is not empty');
  await page.getByRole('textbox', { name: 'Name' }).fill('my game');
  await page.keyboard.press('Enter');
  await expect(projectRows(page)).toContainText('my game4.3.6');
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Hello from Haxe 4.3.6');
});

test('the window follows the files: no .haxerc, a broken one, a new pin, a folder that has moved', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({ ...appFiles(''), '.haxerc': null });
  const { page, chooseFolder } = await launch(project);
  await button(page, 'Create .haxerc').click();
  await expect(projectRows(page)).toContainText('4.3.6Ready');

  writeFiles(project, { '.haxerc': '{\n"version" 4' });
  await expect(page.getByRole('alert')).toContainText('.haxerc:2 is not valid JSON');
  await expect(button(page, 'Download all')).toHaveAttribute('title', 'Bad .haxerc');
  writeFiles(project, { '.haxerc': haxerc('4.3.6'), 'haxe_libraries/a.hxml': pinText('a', '1.0.0') });
  await expect(projectRows(page)).toContainText('1 missing');

  writeFiles(project, { 'build.hxml': '-lib a\n-lib ghost' });
  await expect(page.getByRole('alert')).toContainText('asks for ghost, with no pin');

  const moved = join(sandbox.home, 'moved');
  renameSync(project, moved);
  await chooseFolder(moved, () => button(page, 'Locate…').click());
  await expect(projectRows(page)).toHaveText(['moved4.3.61 missing']);
  renameSync(moved, project);
  await button(page, 'Forget').click();
  await expect(page.getByRole('heading', { name: 'Welcome to Haft' })).toBeVisible();
});

test('the version list filters, takes a channel or a folder, and works offline', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.1.5', '4.3.6');
  const project = sandbox.project(appFiles('4.1.5'));
  const first = await launch(project);
  const dropdown = (page = first.page) => page.getByRole('combobox', { name: 'Haxe version' });
  await dropdown().click();
  await expect(first.page.getByRole('option', { name: '4.2.5' })).toContainText('Not downloaded');
  await first.page.keyboard.type('stab');
  await expect(first.page.getByRole('option')).toHaveCount(1);
  await first.page.keyboard.press('Enter');
  await expect.poll(() => read(project, '.haxerc')).toBe(haxerc('4.3.6'));
  await dropdown().click();
  const own = join(unpackedFolder, 'haxe-4.2.5');
  await first.chooseFolder(own, () => button(first.page, 'Use a folder…').click());
  await expect.poll(() => read(project, '.haxerc')).toBe(haxerc(own));
  await first.close();

  await sandbox.mirror.stop();
  const { page } = await launch();
  await dropdown(page).click();
  await expect(page.getByText('Installed versions still work')).toBeVisible();
  await page.keyboard.press('Escape');
  await pickVersion(page, '4.1.5');
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Compiled by Haxe 4.1.5');
});

test('downloads have a row each, with Cancel and Retry, and scripts wait for consent', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const names = ['fine', 'failing', 'slow'];
  for (const name of names) await sandbox.mirror.publish({ name, version: '1.0.0' });
  sandbox.mirror.intercept(
    'files.haxe.org/files/3.0/fine',
    (usual) => ({ ...usual, breakAt: { bytes: 100, by: 'closing' } }),
    1,
  );
  sandbox.mirror.intercept('files/3.0/failing', () => ({ status: 403 }), 1);
  sandbox.mirror.intercept('files/3.0/slow', () => ({ breakAt: { bytes: 0, by: 'stalling' } }), 1);
  const pins = Object.fromEntries(names.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, '1.0.0')]));
  pins['haxe_libraries/slow.hxml'] += '\n# @post-install: echo hooked> hooked.txt';
  const project = sandbox.project({ ...appFiles('4.3.6'), ...pins });
  const { page } = await launch(project);
  await button(page, 'Download all').click();
  const row = (name: string) => page.getByRole('listitem', { name: `${name} 1.0.0` });
  await expect(row('fine')).toContainText(/\d+ B/);
  await expect(row('failing')).toContainText('refused access (HTTP 403)');
  await button(page, 'Cancel slow 1.0.0').click();
  await expect(row('slow')).toContainText('Cancelled');

  await button(page, 'Retry all').click();
  await expect(page.getByRole('dialog')).toContainText('echo hooked> hooked.txt');
  expect(() => read(project, 'hooked.txt')).toThrow();
  await button(page, 'Run scripts').click();
  await expect(projectRows(page)).toContainText('Ready');
  expect(read(project, 'hooked.txt')).toContain('hooked');
});

test('the theme, the panes and the last project come back after a restart', async ({ sandbox, launch }) => {
  const [one, two] = ['one', 'two'].map((name) => sandbox.project(appFiles('4.3.6'), name));
  const first = await launch(one);
  await first.chooseFolder(two, () => button(first.page, 'Add an existing folder').click());
  await expect(first.page.getByRole('heading', { name: 'two' })).toBeVisible();
  await runCommand(first.page, 'dark theme');
  await expect(first.page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await first.page.getByRole('separator', { name: 'Sidebar width' }).press('ArrowRight');
  await showTab(first.page, 'Libraries');
  await expect
    .poll(() => sandbox.context().settings.read().layout)
    .toMatchObject({ sidebarWidth: 236, view: 'libraries' });
  await first.close();

  const { page } = await launch();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await expect(page.getByRole('separator', { name: 'Sidebar width' })).toHaveAttribute('aria-valuenow', '236');
  await expect(page.getByRole('tab', { name: 'Libraries' })).toHaveAttribute('aria-selected', 'true');
  await expect(page.locator('[aria-current]')).toContainText('two');
});
