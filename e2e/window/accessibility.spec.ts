import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import type { AxeResults } from 'axe-core';
import { createSample } from '../demo/sample';
import { writeFiles } from '../support/files';
import { checkout } from '../support/places';
import { buildLog, button, expect, showTab, test } from '../support/window';

const axeSource = readFileSync(join(checkout, 'node_modules', 'axe-core', 'axe.min.js'), 'utf8');

/** Checks what is on show, in both themes. Soft, so that one run lists everything. */
async function audit(page: Page, place: string): Promise<void> {
  await expect(page.locator('.blank.loading')).toHaveCount(0);
  for (const colorScheme of ['light', 'dark'] as const) {
    await page.emulateMedia({ colorScheme });
    await expect(page.locator('html')).toHaveAttribute('data-theme', colorScheme);
    const { violations } = await page.evaluate<AxeResults>("axe.run({ resultTypes: ['violations'] })");
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    expect
      .soft(
        serious.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 120)} ${nodes[0].any[0]?.message ?? ''}`),
        `${place}, ${colorScheme}`,
      )
      .toEqual([]);
  }
  const silent = await page
    .locator(':is(button, input, select):is(:disabled, [aria-disabled="true"]):not([title])')
    .evaluateAll((all) => all.map(({ outerHTML }) => outerHTML));
  expect.soft(silent, `disabled without a reason in ${place}`).toEqual([]);
}

test('axe finds nothing serious in any view, in either theme', async ({ sandbox, launch }) => {
  test.setTimeout(300_000);
  sandbox.installHaxe('4.3.6');
  const { page, chooseFolder, resize } = await launch();
  await page.evaluate(axeSource);
  await resize(960, 660);
  const inPassing = async (place: string, open: () => Promise<unknown>, shown = page.getByRole('dialog')) => {
    await open();
    await expect(shown.first()).toBeVisible();
    await audit(page, place);
    await page.keyboard.press('Escape');
  };
  await audit(page, 'first launch');
  await inPassing('clone', () => button(page, 'Clone…').click());
  await inPassing('new project', () => button(page, 'New project…').click());

  const { game } = await createSample(sandbox);
  await chooseFolder(game, () => button(page, 'Open folder…').click());
  await expect(page.getByRole('heading', { name: 'lantern' })).toBeVisible();
  await audit(page, 'a project that lacks things');
  await inPassing(
    'versions',
    () => page.getByRole('combobox', { name: 'Haxe version' }).click(),
    page.getByRole('option', { name: '4.2.5' }),
  );
  await inPassing('palette', () => page.keyboard.press('ControlOrMeta+k'));
  writeFiles(game, { 'src/Main.hx': 'class Main { static function main() { var a:Int = "text"; } }' });
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('failed');
  for (const tab of (await page.getByRole('tab').all()).reverse()) {
    await tab.click();
    await audit(page, (await tab.textContent()) ?? '');
  }

  await showTab(page, 'Libraries');
  await button(page, 'ember').click();
  await audit(page, 'a library');
  await inPassing('a plan', () => button(page, 'Update').click(), page.getByRole('list', { name: 'Changes' }));
  await inPassing(
    'adding',
    () =>
      button(page, 'Add library…')
        .click()
        .then(() => page.keyboard.type('map')),
    page.getByRole('combobox', { name: 'Version' }),
  );
  await showTab(page, 'Graph');
  for (const name of ['Changes', 'History']) {
    await page.getByRole('radio', { name }).click();
    await expect(page.getByRole('list', { name: 'Changed pins' })).toBeVisible();
    await audit(page, name);
  }
  for (const name of ['All projects', 'Cache', 'Health', 'Settings']) {
    await button(page, name).click();
    await expect(page.getByRole('heading', { name, level: 1 })).toBeVisible();
    await audit(page, name);
  }
});

test('a crash in one view leaves the rest of the window working @browser-only', async ({ sandbox, launch }) => {
  const { page } = await launch((await createSample(sandbox)).game);
  const isGraphCall = (body: string | null) => body?.includes('"graph.read"');
  await page.route('**/call?*', (route) =>
    isGraphCall(route.request().postData())
      ? route.fulfill({ json: { ok: true, value: { nodes: 7 } } })
      : route.continue(),
  );
  await showTab(page, 'Libraries');
  await expect(page.getByRole('heading', { name: 'Libraries ran into a bug' })).toBeVisible();
  await page.unroute('**/call?*');
  await button(page, 'Try again').click();
  await expect(button(page, 'ember')).toBeVisible();
});
