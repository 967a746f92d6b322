import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipOf } from '../mirror/archives';
import { read, writeFiles } from '../support/files';
import { patchableProject, patchedText, textModule, textPath } from '../support/patches';
import { appFiles } from '../support/samples';
import { applyPlan, buildLog, button, expect, runCommand, showTab, test } from '../support/window';

test('an update is read, held, and taken with a patch that was made in the Code view', async ({ sandbox, launch }) => {
  const project = await patchableProject(sandbox, { '3.0.0': textModule({ a: 'theirs' }) });
  const { page } = await launch(project);
  await runCommand(page, 'Go to symbol');
  await page.getByRole('dialog').getByRole('combobox').fill('Text');
  await page
    .getByRole('option', { name: /^Text.*h2d/ })
    .first()
    .click();
  await button(page, 'Patch this file').click();
  await applyPlan(page);
  await expect(page.locator('.code-status')).toContainText(/patches.heaps.h2d.Text\.hx/);
  writeFiles(project, { [patchedText]: textModule({ a: 'A' }) });

  await showTab(page, 'Libraries');
  await expect(page.getByRole('row', { name: /heaps/ })).toContainText('patched');
  await button(page, 'heaps').click();
  await button(page, 'Show the diff').click();
  await expect(page.getByRole('region', { name: 'Diff of src/h2d/Text.hx' })).toContainText('return "A"');
  await button(page, 'Close').click();
  await button(page, 'Update').click();
  await expect(page.getByRole('list', { name: 'Stopped by a patch' })).toContainText(/"A".*"theirs"/s);
  await expect(button(page, 'Apply')).toBeDisabled();
  await button(page, 'Cancel').click();

  await button(page, 'Hold…').click();
  await page.getByLabel('Range').fill('<3');
  await button(page, 'Preview').click();
  await applyPlan(page);
  await button(page, 'Check for updates').click();
  await expect(button(page, 'What changed in heaps 3.0.0')).toBeVisible();
  await button(page, 'What changed in heaps 2.0.0').click();
  const changelog = page.getByRole('region', { name: 'Changelog' });
  await expect(changelog.getByRole('listitem')).toContainText('Text: e is louder <img src=x');
  await expect(changelog.locator('img')).toHaveCount(0);
  await button(page, 'Close').click();

  await button(page, 'Update 1 library…').click();
  await button(page, 'What changed in heaps').click();
  await page.getByRole('radio', { name: /^Source/ }).click();
  const diff = page.getByRole('region', { name: 'Diff of src/h2d/Text.hx' });
  await expect(diff).toContainText('return "E"');
  await expect(diff).not.toContainText('package');
  await button(page, 'Show more lines').click();
  await expect(diff).toContainText('package');
  await page.getByLabel('Filter the files').fill('json');
  await expect(page.getByRole('option')).toHaveCount(1);
  await button(page, 'Close').click();
  await applyPlan(page);
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('AbcdE');
});

test('an edit in the cache is kept as a patch, and a dependency is declared', async ({ sandbox, launch }) => {
  const project = writeFiles(await patchableProject(sandbox), { 'haxelib.json': '{\n  "name": "mine"\n}\n' });
  await sandbox.mirror.publish({ name: 'other', version: '1.0.0' });
  writeFiles(join(sandbox.cache, 'heaps', '1.0.0', 'haxelib', 'src'), { [textPath]: textModule({ b: 'B' }) });
  const { page } = await launch(project);
  await showTab(page, 'Libraries');
  await button(page, 'Add library…').click();
  await page.getByRole('combobox', { name: 'Library or source' }).fill('other');
  await page.getByRole('checkbox', { name: /Declare it/ }).check();
  await button(page, 'Preview').click();
  await applyPlan(page);
  expect(JSON.parse(read(project, 'haxelib.json')).dependencies).toEqual({ other: '' });

  await button(page, 'heaps').click();
  await button(page, 'Keep as a patch…').click();
  await applyPlan(page);
  expect(read(project, patchedText)).toBe(textModule({ b: 'B' }));
  await expect(button(page, 'Keep as a patch…')).toHaveCount(0);
});

test('a zip on disk is added by its path', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(appFiles('4.3.6'));
  const manifest = JSON.stringify({ name: 'packed', version: '1.0.0', classPath: 'src' });
  const zip = join(sandbox.home, 'my packed.zip');
  writeFileSync(zip, await zipOf({ 'haxelib.json': manifest, 'src/Packed.hx': 'class Packed {}' }));
  const { page } = await launch(project);
  await showTab(page, 'Libraries');
  await button(page, 'Add library…').first().click();
  await page.getByRole('combobox', { name: 'Library or source' }).fill(zip);
  await button(page, 'Preview').click();
  await applyPlan(page);
  expect(read(project, 'haxe_libraries/packed/src/Packed.hx')).toBe('class Packed {}');
  await expect(button(page, 'packed')).toBeVisible();
});
