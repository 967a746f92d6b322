import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeFiles } from '../support/files';
import { buildPlugin, speak, zooProject } from '../support/plugins';
import { appFiles } from '../support/samples';
import { buildLog, button, expect, runCommand, showTab, test } from '../support/window';

test('plugins are loaded only when asked, found by interface, and called', async ({ sandbox, launch }) => {
  const project = await zooProject(sandbox);
  const marking = 'class Mark { static function __init__() sys.io.File.saveContent("loaded", ""); }';
  await buildPlugin(sandbox, project, 'mark', { 'Mark.hx': marking });
  const newer = 'package zoo; interface Sing extends Speak { function sing(song:String):Void; }';
  writeFiles(project, { 'plugins/corrupt.n': 'nonsense', 'src/zoo/Speak.hx': speak(), 'src/zoo/Sing.hx': newer });
  const { page } = await launch(project);
  const module = (name: string) => page.getByRole('region', { name });
  await showTab(page, 'Plugins');
  await expect(module('mark.n')).toContainText('Not loaded');
  expect(existsSync(join(project, 'loaded'))).toBe(false);

  await button(page, 'Load plugins').click();
  await expect(module('corrupt.n')).toContainText('could not be loaded');
  await expect(module('birds.n')).toContainText('Lark.sing takes 0 arguments, but zoo.Sing now gives it 1.');
  expect(existsSync(join(project, 'loaded'))).toBe(true);
  await page.getByRole('combobox', { name: 'Interface' }).selectOption('zoo.Speak');
  await expect(page.getByRole('heading', { level: 3 })).toHaveText(['Lark', 'zoo.cats.Cat', 'zoo.cats.Lion']);

  await page.getByTitle('Call zoo.cats.Cat.speak').click();
  await page.getByRole('textbox', { name: 'Constructor argument 1' }).fill('"<b>Tom</b>"');
  await page.getByRole('textbox', { name: 'Argument 1', exact: true }).fill('"you"');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('region', { name: 'Result' })).toContainText('"<b>Tom</b> purrs at YOU"');
  await expect(page.getByRole('region', { name: 'Output' })).toContainText('clearing throat');
});

test('a new plugin writes to the log once it is enabled @packaged', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const { page } = await launch(sandbox.project(appFiles('4.3.6')));
  await runCommand(page, 'Show Plugins');
  await button(page, 'New plugin…').click();
  await page.getByRole('textbox', { name: 'Class name' }).fill('Stamp');
  await page.keyboard.press('Enter');
  const enabled = page.getByRole('checkbox', { name: 'Run Stamp before and after builds' });
  await enabled.click();
  await expect(enabled).toBeChecked();
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Stamp: the build succeeded');
});
