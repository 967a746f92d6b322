import { join } from 'node:path';
import { pinsOf } from '../support/libraries';
import { commitOn, leftOn, oldGame, printing, publishHistory } from '../support/old-projects';
import { haxerc } from '../support/samples';
import { applyPlan, buildLog, button, expect, test } from '../support/window';

test('an old game goes from its address to a green build in three clicks and a confirmation', async ({
  sandbox,
  launch,
}) => {
  await publishHistory(sandbox);
  const files = Object.fromEntries(Object.entries(oldGame).map(([name, text]) => [`game/${name}`, text]));
  commitOn('2025-03-01', sandbox.mirror.repository('github.com/o/jam').folder, files);
  const { page } = await launch();
  await page
    .getByRole('button', { name: /^Clone/ })
    .first()
    .click();
  await page.getByLabel('Repository', { exact: true }).fill('o/jam');
  await page.getByRole('dialog').getByRole('button', { name: 'Clone', exact: true }).click();
  await button(page, 'Make it build').click();
  const dialog = page.getByRole('dialog', { name: 'Make it build' });
  await expect(dialog).toContainText('build.hxml builds with these versions');
  await expect(dialog.getByRole('listitem', { name: 'engine' })).toContainText(/1\.5\.0.*the newest on 2024-09-10/);
  await dialog.getByText('2 attempts').click();
  await expect(dialog.getByRole('list', { name: 'Attempts' })).toContainText('has no field old');
  expect(pinsOf(join(sandbox.home, 'jam', 'game'))).toEqual({});
  await button(page, 'Apply and build').click();
  await expect(buildLog(page)).toContainText(/widgets 1\.0\.0 on engine 1\.5\.0.*Build succeeded/s);
});

test('a failed build ends with its cause, and the button cures it', async ({ sandbox, launch }) => {
  await publishHistory(sandbox);
  const project = leftOn(sandbox, '2022-10-01', {
    '.haxerc': haxerc('4.2.5'),
    ...printing('', 'Sys.getEnv("A") ?? "b"'),
  });
  const { page } = await launch(project);
  await button(page, 'Build').click();
  const advice = page.getByRole('region', { name: 'Why it failed' });
  await expect(advice).toContainText('needs Haxe 4.3');
  await advice.getByRole('button', { name: /Use Haxe 4\.3/ }).click();
  await applyPlan(page);
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Build succeeded');
  await expect(advice).toHaveCount(0);
});

test('a clone of several projects lists them', async ({ sandbox, launch }) => {
  const hxml = '-main Main\n--interp';
  const { page } = await launch(sandbox.project({ 'one/build.hxml': hxml, 'deep/two/build.hxml': hxml }));
  await button(page, 'Open deep/two').click();
  await expect(page.getByRole('heading', { name: 'two', exact: true })).toBeVisible();
});
