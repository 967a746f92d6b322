import { join } from 'node:path';
import { writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import { buildLog, button, expect, runCommand, showTab, test } from '../support/window';

test('a tool shows once the project has a use for it, and a double click runs a script', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(appFiles('4.3.6'));
  const { page } = await launch(project);
  await expect(button(page, 'Build the project')).toBeVisible();
  await expect(page.getByRole('tab', { name: /Plugins|Scripts/ })).toHaveCount(0);
  await expect(page.getByText('HashLink')).toHaveCount(0);
  await runCommand(page, 'Choose HashLink');
  await expect(page.getByRole('dialog')).toContainText('below');
  await button(page, 'Cancel').click();

  writeFiles(project, { 'scripts/Main.hx': mainClass('Sys.sleep(0.5); Sys.println("to the end");') });
  await showTab(page, 'Scripts');
  await button(page, 'Run Main').dblclick({ delay: 100 });
  await expect(buildLog(page)).toContainText('to the end');
});

test('the list of projects is filtered by the last build, and a Forget is undone in place', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.haftOk(sandbox.project(appFiles('4.3.6'), 'built'), ['build']);
  const other = sandbox.project(appFiles('4.3.6'), 'other');
  await sandbox.haftOk(other, ['download']);
  const { page } = await launch();
  const rows = page.getByRole('table', { name: 'Known projects' }).locator('tbody tr');
  await page.getByLabel('Filter projects').fill((await rows.first().getByRole('cell').nth(5).innerText()).trim());
  await expect(rows).toHaveText([/built/]);
  await page.getByLabel('Filter projects').fill('');
  await button(page, 'Take built off the list').click();
  await expect(rows).toHaveText([/other/]);
  await button(page, 'Undo').click();
  await expect(rows).toHaveCount(2);
  await expect(page.getByRole('tab', { name: 'Overview' })).toHaveCount(0);
  await sandbox.haftOk(sandbox.home, ['projects', 'forget', other]);
  await button(page, 'Take other off the list').click();
  await expect(rows).toHaveText([/built/]);
});

test("the toolbar holds in the smallest window, with the build's name whole", async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const { page, resize } = await launch(
    sandbox.project({ '.haxerc': haxerc('4.3.6'), 'compile-html5.hxml': '--cmd echo' }),
  );
  await resize(900, 600);
  const name = page.getByRole('combobox', { name: 'File to compile' }).getByText('compile-html5.hxml');
  await expect.poll(() => name.evaluate((text) => text.scrollWidth - text.clientWidth)).toBe(0);
  await expect(button(page, 'Watch')).toBeInViewport({ ratio: 1 });
});

test('a library that has lost its sources gets one account, and a Repair that works', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const library = { name: 'aa', version: '1.0.0' };
  await sandbox.mirror.publish(library);
  writeFiles(join(sandbox.cache, 'aa', '1.0.0', 'haxelib'), { ...libraryFiles(library), src: null });
  const { page } = await launch(
    sandbox.project({ ...appFiles('4.3.6', ['aa']), 'haxe_libraries/aa.hxml': pinText('aa', '1.0.0') }),
  );
  await expect(button(page, 'Download all')).toContainText('1 broken');
  await expect(page.getByText('Everything that it needs')).toHaveCount(0);
  await button(page, 'Repair…').click();
  await page.getByRole('button', { name: /^Repair/ }).click();
  await expect(button(page, 'Download all')).toContainText('Nothing missing');
});

test('a build that waits for a download says so', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'aa', version: '1.0.0' });
  sandbox.mirror.intercept('aa-1', () => ({ breakAt: { bytes: 0, by: 'stalling' } }), 1);
  const { page } = await launch(
    sandbox.project({ ...appFiles('4.3.6', ['aa']), 'haxe_libraries/aa.hxml': pinText('aa', '1.0.0') }),
  );
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText(/Waiting for downloads.*aa 1\.0\.0/);
});
