import { join } from 'node:path';
import { changeChoices } from '../../electron/engine/build/choice/choices';
import { read, writeFiles } from '../support/files';
import { readZip, smallUtest } from '../support/releases';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { button, expect, runCommand, showTab, test } from '../support/window';

async function library(sandbox: Sandbox): Promise<string> {
  sandbox.installHaxe('4.2.5', '4.3.6');
  await sandbox.mirror.publish(smallUtest);
  await sandbox.haftOk(sandbox.home, ['init', 'kit', '--template', 'library', '--haxe', '4.3.6']);
  writeFiles(sandbox.haftHome, { 'settings.json': '{ "editor": "haft" }' });
  return join(sandbox.home, 'kit');
}

test('the grid fills, outlives a reload, and leads to a failed assertion', async ({ sandbox, launch }) => {
  const project = await library(sandbox);
  const source = read(project, 'tests', 'WordsTest.hx');
  writeFiles(project, { 'tests/WordsTest.hx': source.replace('same([],', 'same(#if js ["js"] #else [] #end,') });
  const { page } = await launch(project);
  await showTab(page, 'Tests');
  await page.getByLabel('Targets').fill('interp, js, swf');
  await page.getByLabel('Haxe versions').fill('4.2.5, 4.3.6');
  await button(page, 'Run the tests').click();
  const summary = page.getByText('2 passed, 2 failed, 2 skipped');
  await expect(summary).toBeVisible();
  await page.reload();
  await showTab(page, 'Tests');
  await expect(summary).toBeVisible();
  await button(page, 'tests.hxml on interp with Haxe 4.3.6: passed').click();
  await expect(page.getByRole('log', { name: 'Test log' })).toContainText('ALL TESTS OK');
  await button(page, 'tests.hxml on js with Haxe 4.2.5: failed').click();
  await page.getByRole('list', { name: 'Failures' }).getByRole('button').click();
  await expect(page.locator('.cm-activeLine')).toContainText('#if js');
});

test('a test that never ends shows its output, and can be stopped', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const main = mainClass('Sys.println("begun"); Sys.stdout().flush(); Sys.sleep(600);');
  const { page } = await launch(
    sandbox.project({ '.haxerc': haxerc('4.3.6'), 'tests.hxml': '-main Main', 'Main.hx': main }),
  );
  await runCommand(page, 'Run the tests');
  await expect(page.getByRole('log', { name: 'Test log' })).toContainText('begun');
  await button(page, 'Stop the tests').click();
  await expect(button(page, 'tests.hxml on interp with Haxe 4.3.6: stopped')).toBeVisible();
});

test("an export lists its files, and the preview plays the zip's own", async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.haftOk(sandbox.home, ['init', 'game', '--template', 'js', '--haxe', '4.3.6']);
  const project = join(sandbox.home, 'game');
  changeChoices({ layout: sandbox.context().layout, folder: project }, { own: { defines: ['cheats'] } });
  writeFiles(project, { 'src/Main.hx': mainClass('#if cheats notForPlayers(); #end') });
  const { page } = await launch(project);
  await page.evaluate(() => Object.assign(window, { open: () => null }) && undefined);
  await expect(page.getByRole('tab', { name: 'Tests' })).toHaveCount(0);
  await runCommand(page, 'Export a zip');
  await button(page, 'Export').click();
  await expect(page.getByRole('list', { name: 'Files in the zip' })).toContainText(/bin\/main\.js.*index\.html/);
  await button(page, 'Play the zip').click();
  const address = await page.getByRole('dialog').getByRole('link', { name: 'Open the preview' }).getAttribute('href');
  const statusOf = async (path: string) => (await fetch(`${address}${path}`)).status;
  expect(await Promise.all(['', 'bin/main.js', 'licenses/haxe.txt', 'build.hxml'].map(statusOf))).toEqual([
    200, 200, 200, 404,
  ]);

  // The zip is shown for as long as the same thing is chosen.
  const reopen = async () => {
    await page.keyboard.press('Escape');
    await runCommand(page, 'Export a zip');
  };
  await reopen();
  await expect(button(page, 'Export again')).toBeVisible();
  await page.keyboard.press('Escape');
  writeFiles(project, { 'other.hxml': '-cp src\n-main Main\n-neko other.n' });
  await page.getByRole('combobox', { name: 'File to compile' }).click();
  await page.getByRole('option', { name: 'other.hxml' }).click();
  await expect(page.getByRole('combobox', { name: 'File to compile' })).toContainText('other.hxml');
  await reopen();
  await button(page, 'Export').click();
  await expect(page.getByRole('list', { name: 'Files in the zip' })).toContainText('other.n');
});

test('a release shows its reasons, and once it passes, the command that uploads it', async ({ sandbox, launch }) => {
  const project = await library(sandbox);
  const { page } = await launch(project);
  await runCommand(page, 'Publish to haxelib');
  await button(page, 'Check the release').click();
  await expect(page.getByRole('alert')).toContainText('has no contributors');
  writeFiles(project, {
    'haxelib.json': read(project, 'haxelib.json').replace('"contributors": []', '"contributors": ["ann"]'),
  });
  await button(page, 'Check again').click();
  const file = join(sandbox.haftHome, 'releases', 'kit-0.1.0.zip');
  await expect(page.getByRole('dialog')).toContainText(`haxelib submit '${file}'`);
  expect(Object.keys(await readZip(file))).toEqual(['haxelib.json', 'src/kit/Words.hx']);
});
