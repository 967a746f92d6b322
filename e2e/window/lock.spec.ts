import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { read, writeFiles } from '../support/files';
import { projectOfTwo, serveTinyTools } from '../support/locks';
import { pinText } from '../support/samples';
import { cachedRoot } from '../support/shims';
import { buildLog, button, expect, pickVersion, projectRows, runCommand, test } from '../support/window';

test("the lock is written, follows a teammate's pin and a new compiler, and refuses what has changed", async ({
  sandbox,
  launch,
}) => {
  serveTinyTools(sandbox);
  const project = await projectOfTwo(sandbox);
  const { page } = await launch(project);
  await button(page, 'Write the lock').click();
  await expect(page.getByText(/covers 2 libraries, and Haxe and Neko for/)).toBeVisible();

  writeFiles(project, { 'haxe_libraries/alpha.hxml': pinText('alpha', '2.0.0') });
  await expect(page.getByText('The project pins alpha to haxelib:/alpha#2.0.0, but haft.lock has')).toBeVisible();
  await button(page, 'Update the lock').click();
  await expect(button(page, 'Update the lock')).toHaveCount(0);
  await pickVersion(page, '4.2.5');
  await expect.poll(() => read(project, 'haft.lock')).toMatch(/haxe 4.2.5 .*alpha#2.0.0/s);

  writeFiles(cachedRoot(sandbox, 'beta'), { 'src/Beta.hx': 'edited' });
  await button(page, 'Verify').click();
  await expect(page.getByText('src/Beta.hx is changed').first()).toBeVisible();
  await button(page, 'Repair…').first().click();
  await expect(page.getByText('The cached copy of beta 1.0.0 (haxelib:/beta#1.0.0) is not').first()).toBeVisible();
});

test('a bundle is written, and the project builds from it with the mirror stopped', async ({ sandbox, launch }) => {
  const project = await projectOfTwo(sandbox);
  const { page } = await launch(project);
  await button(page, 'Bundle…').click();
  await button(page, 'Write').click();

  await expect(page.getByText(/with Haxe 4.3.6, Neko 2.4.0 and 2 libraries/)).toBeVisible({ timeout: 60_000 });
  await sandbox.mirror.stop();
  rmSync(sandbox.haxeRoot, { recursive: true });

  await runCommand(page, 'Restore from a bundle');
  await page.getByLabel('File', { exact: true }).fill('build.hxml');
  await button(page, 'Restore').click();
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText("build.hxml is not a bundle of Haft's");
  expect(existsSync(join(sandbox.cache, 'alpha'))).toBe(false);
  await page.getByLabel('File', { exact: true }).fill(`${project}-bundle.tgz`);
  await button(page, 'Restore').click();
  await expect(page.getByText('Restored 4 items from the bundle.')).toBeVisible({ timeout: 60_000 });
  await expect(projectRows(page)).toContainText('Ready');
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('uses beta 1.0.0');
});
