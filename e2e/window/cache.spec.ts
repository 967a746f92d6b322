import { rmSync } from 'node:fs';
import { writeFiles } from '../support/files';
import { projectOfTwo, serveTinyTools } from '../support/locks';
import { haxerc, pinText } from '../support/samples';
import { cachedRoot } from '../support/shims';
import { button, expect, runCommand, test } from '../support/window';

test('the Overview names a file that was edited under a lock, and a repair sets it aside', async ({
  sandbox,
  launch,
}) => {
  serveTinyTools(sandbox);
  const project = await projectOfTwo(sandbox);
  await sandbox.haftOk(project, ['lock']);
  writeFiles(cachedRoot(sandbox, 'beta'), { 'src/Beta.hx': 'edited' });
  const { page } = await launch(project);
  await expect(page.getByRole('alert')).toContainText('src/Beta.hx is changed');
  await runCommand(page, 'Verify the cache');
  await button(page, 'Repair').click();
  await expect(page.getByText(/differed in src\/Beta.hx, so it was set aside as/)).toBeVisible();
  await expect(page.getByRole('table', { name: 'Unused, but not pruned' })).toContainText('A repair set it aside');
});

test('the Cache page lists apart what prune spares, and forgets a project that is gone', async ({
  sandbox,
  launch,
}) => {
  serveTinyTools(sandbox);
  const gone = await projectOfTwo(sandbox);
  await sandbox.haftOk(gone, ['download']);
  rmSync(gone, { recursive: true });
  writeFiles(cachedRoot(sandbox, 'beta'), { 'src/Beta.hx': 'edited' });
  const { page } = await launch(sandbox.project({ '.haxerc': haxerc('4.3.6') }, 'other'));
  await runCommand(page, 'Prune the cache');
  const kept = page.getByRole('table', { name: 'Unused, but not pruned' }).locator('tbody tr');
  await expect(kept).toContainText(['may need it', 'Edited: src/Beta.hx']);
  await button(page, 'Forget it').click();
  await expect(kept).toHaveCount(1);

  await button(page, 'Prune unused…').click();
  writeFiles(cachedRoot(sandbox, 'alpha'), { 'src/Alpha.hx': 'edited since the preview' });
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Delete/ })
    .click();
  await expect(page.getByText('Freed 0 B.')).toBeVisible();
  await button(page, 'Delete beta 1.0.0').click();
  await expect(page.getByRole('dialog')).toContainText('Edited: src/Beta.hx');
  await page
    .getByRole('dialog')
    .getByRole('button', { name: /^Delete/ })
    .click();
  await expect(kept).toContainText(['alpha 1.0.0']);
});

test('a script is shown as written, and one that was skipped is offered on the Health page', async ({
  sandbox,
  launch,
}) => {
  serveTinyTools(sandbox);
  const script = 'echo ${HOME}';
  const pin = `${pinText('beta', '1.0.0')}\n# @post-install: ${script}`;
  const { page } = await launch(writeFiles(await projectOfTwo(sandbox), { 'haxe_libraries/beta.hxml': pin }));
  await button(page, 'Download all').click();
  await expect(page.getByRole('dialog')).toContainText(script);
  await button(page, 'Skip scripts').click();
  await expect(page.getByText('All ready')).toBeVisible();
  await button(page, 'Health').click();
  const pins = page.getByRole('region', { name: 'Pins' });
  await expect(pins).toContainText('A script of beta has not been run');
  await pins.getByRole('button', { name: 'Repair' }).click();
  await button(page, 'Run scripts').click();
  await expect(pins).toContainText('2 pins in order');
});
