import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { commit, git, read, writeFiles } from '../support/files';
import { appFiles, haxerc, pinText } from '../support/samples';
import { buildLog, button, expect, projectRows, showTab, test } from '../support/window';

const rows = (page: Page) => page.getByRole('table', { name: 'Known projects' }).locator('tbody tr');

test('an address becomes a green build in three clicks; Cancel and a failure leave nothing @browser', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'a', version: '1.0.0' });
  const files = { ...appFiles('4.3.6', ['a']), 'haxe_libraries/a.hxml': pinText('a', '1.0.0') };
  sandbox.mirror.repository('github.com/example/game').commit(files);
  sandbox.mirror.intercept('git-upload-pack', () => ({ breakAt: { bytes: 0, by: 'stalling' } }), 1);
  const place = writeFiles(join(sandbox.root, 'place'), {});
  const { page } = await launch();
  const submit = async (address: string) => {
    await page.getByRole('textbox', { name: 'Repository' }).fill(address);
    await page.getByRole('textbox', { name: 'Location' }).fill(place);
    await button(page, 'Clone').click();
  };
  await button(page, 'Clone…').click();
  await submit('example/game');
  await expect(page.getByRole('progressbar', { name: 'Progress of the clone' })).toBeVisible();
  await expect.poll(() => sandbox.mirror.asked('git-upload-pack').length).toBeGreaterThan(0);
  await button(page, 'Cancel').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await button(page, 'Clone…').click();
  await submit('example/nothing');
  await expect(page.getByRole('alert')).toContainText('does not exist, or is private');
  expect(readdirSync(place)).toEqual([]);

  await submit('https://github.com/example/game');
  await expect(projectRows(page)).toContainText('game4.3.61 missing');
  await expect(buildLog(page)).toHaveCount(0);
  await button(page, 'Build the project').click();
  await expect(buildLog(page)).toContainText('uses a 1.0.0');
});

test('a scan fills the home view, which filters, sorts, opens and forgets', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const built = sandbox.project(appFiles('4.3.6'), 'code/zebra');
  git(built, 'init', '--quiet');
  commit(built, 'Start');
  sandbox.project({ '.haxerc': haxerc('4.2.5') }, 'code/mole');
  sandbox.project({ 'project.xml': '<project><app main="Main"/><haxelib name="flixel"/></project>' }, 'code/ant');
  const { page, chooseFolder } = await launch();
  await chooseFolder(join(sandbox.home, 'code'), () => button(page, 'Scan…').click());
  await expect(rows(page)).toContainText([
    /^ant.*FlixelNo Haxe version/,
    /^mole.*4\.2\.5.*missing/,
    /^zebra.*4\.3\.6Readymain/,
  ]);
  await expect(projectRows(page)).not.toContainText('zebra');

  await page.getByRole('searchbox', { name: 'Filter projects' }).fill('ready');
  await expect(rows(page)).toHaveCount(1);
  await button(page, 'zebra').click();
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('succeeded');
  await button(page, 'All projects').click();
  await button(page, 'Last build').click();
  await expect(rows(page)).toContainText([/^zebra.*just now/, /^ant/, /^mole/]);
  for (const _ of ['ascending', 'descending']) await button(page, 'Project').click();
  await button(page, 'Take mole off the list').click();
  await expect(rows(page)).toContainText([/^zebra/, /^ant/]);
  await expect(rows(page)).toHaveCount(2);
});

test('a game template is pinned and committed, and VS Code is set up for it', async ({ sandbox, launch }) => {
  for (const name of ['flixel', 'openfl', 'lime']) await sandbox.mirror.publish({ name, version: '1.0.0' });
  writeFiles(sandbox.home, { '.gitconfig': '[user]\nname = A\nemail = a@example.com\n' });
  const { page } = await launch();
  await button(page, 'New project…').click();
  await page.getByRole('textbox', { name: 'Name' }).fill('pong');
  await page.getByRole('radio', { name: 'Flixel' }).check();
  await button(page, 'Create project').click();
  await expect(page.getByRole('contentinfo')).toContainText('no pins changed');
  await expect(page.getByRole('tab', { name: 'Libraries' })).toContainText('3');
  await button(page, 'Set up VS Code').click();
  await expect(page.getByRole('region', { name: 'Notices' })).toContainText('lime.executable');
  expect(JSON.parse(read(sandbox.home, 'pong', '.vscode', 'settings.json'))).toMatchObject({
    'lime.projectFile': 'project.xml',
  });
});

test("the lower pane opens for this project's downloads, and keeps another's apart", async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const projects: string[] = [];
  for (const name of ['one', 'two']) {
    await sandbox.mirror.publish({ name, version: '1.0.0' });
    projects.push(
      sandbox.project({ ...appFiles('4.3.6'), [`haxe_libraries/${name}.hxml`]: pinText(name, '1.0.0') }, name),
    );
  }
  sandbox.open(...projects);
  const { page } = await launch();
  const downloads = page.getByRole('list', { name: 'Downloads' }).getByRole('listitem');
  await button(page, 'Download all').click();
  await expect(downloads).toContainText(['one 1.0.0']);
  await projectRows(page).last().getByRole('button').first().click();
  await expect(button(page, 'Show the lower pane')).toBeVisible();
  await showTab(page, 'Downloads');
  await expect(page.getByText('No downloads yet')).toBeVisible();
  await button(page, 'Download all').click();
  await expect(downloads).toHaveText([/^two 1\.0\.0/]);
  await button(page, '1 for other projects').click();
  await expect(downloads).toHaveCount(2);
});
