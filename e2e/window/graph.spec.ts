import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { createSample } from '../demo/sample';
import { git, read } from '../support/files';
import { inMain } from '../support/launch';
import { corpusFolder } from '../support/places';
import { appFiles, pinText } from '../support/samples';
import { applyPlan, button, expect, projectRows, showTab, test } from '../support/window';

const nodes = (page: Page) => page.getByRole('group', { name: 'Dependency graph' }).getByRole('button');
const node = (page: Page, name: string) =>
  page.getByRole('group', { name: 'Dependency graph' }).getByRole('button', { name: new RegExp(`^${name}\\b`) });
const changes = (page: Page) => page.getByRole('list', { name: 'Changed pins' }).getByRole('listitem');

/** The sizes on screen of the graph's texts, and how many nodes lie wholly in view. */
const firstSight = (page: Page) =>
  page.locator('.canvas').evaluate((canvas) => {
    const frame = canvas.getBoundingClientRect();
    const sizes = (selector: string) =>
      [...canvas.querySelectorAll<SVGTextElement>(selector)].map(
        (text) => Number.parseFloat(getComputedStyle(text).fontSize) * (text.getScreenCTM()?.a ?? 0),
      );
    const boxes = [...canvas.querySelectorAll('.node')].map((each) => each.getBoundingClientRect());
    const isInView = ({ left, top, right, bottom }: DOMRect) =>
      left >= frame.left && top >= frame.top && right <= frame.right && bottom <= frame.bottom;
    const overflows = (each: Element) =>
      [...each.querySelectorAll<SVGTextElement>('.node-name, .node-caption')].some(
        (text) =>
          text.getBoundingClientRect().right > (each.querySelector('.node-box')?.getBoundingClientRect().right ?? 0),
      );
    return {
      nameSizes: new Set(sizes('.node-name')).size,
      isReadable: Math.min(...sizes('text')) >= 10.99,
      overflowing: [...canvas.querySelectorAll('.node')].filter(overflows).length,
      inView: boxes.filter(isInView).length,
    };
  });

test('the diff shows an addition, a removal and an upgrade, reverts them, and follows a branch switch', async ({
  sandbox,
  launch,
}) => {
  const { game } = await createSample(sandbox);
  const { page } = await launch(game);
  const status = page.getByRole('contentinfo');
  await status.getByRole('button', { name: 'main, 3 pins changed' }).click();
  await expect(changes(page)).toContainText([
    'chime1.0.0added',
    'oldsound0.4.2removed',
    'signals1.15.0 → 1.16.1upgrade',
  ]);
  for (const [name, change] of [
    ['chime', 'added'],
    ['oldsound', 'removed'],
    ['signals', 'upgrade'],
  ])
    await expect(node(page, name)).toHaveAccessibleName(new RegExp(`${change}$`));
  // Chrome 114 reports no intersections inside an SVG, so the boxes are compared.
  const overhang = () =>
    page.locator('.canvas').evaluate((canvas) => {
      const frame = canvas.getBoundingClientRect();
      const boxes = [...canvas.querySelectorAll('.node')].map((each) => each.getBoundingClientRect());
      return Math.max(
        ...boxes.flatMap((box) => [
          frame.left - box.left,
          frame.top - box.top,
          box.right - frame.right,
          box.bottom - frame.bottom,
        ]),
      );
    });
  await expect.poll(overhang).toBeLessThan(0);
  await changes(page)
    .getByRole('button', { name: /^signals/ })
    .click();
  await expect(changes(page).last()).toContainText('- -D signals=1.15.0');

  await button(page, 'Revert signals').click();
  await applyPlan(page);
  await expect(status).toContainText('main, 2 pins changed');
  await button(page, 'Revert all…').click();
  await applyPlan(page);
  await expect(page.getByText('No pin has changed')).toBeVisible();
  expect(git(game, 'status', '--porcelain', '--', 'haxe_libraries')).toBe('');

  git(game, 'checkout', '--quiet', '--force', 'single-player');
  await expect(status).toContainText('single-player, no pins changed');
  await expect(status).toContainText('Needs Haxe 4.2.5');
  await expect(node(page, 'netcode')).toHaveCount(0);
  // Only HEAD changes here, and no file of the project.
  git(game, 'checkout', '--quiet', '--detach');
  await expect(status).toContainText('(detached)');

  for (const [side, ref] of [
    ['Compare from', 'v0.1'],
    ['Compare to', 'main'],
  ]) {
    await page.getByRole('combobox', { name: side }).click();
    await page.getByRole('option', { name: ref, exact: true }).click();
  }
  await expect(changes(page).first()).toContainText('Haxe4.2.5 → 4.3.6');
  await expect(button(page, 'Revert all…')).toHaveCount(0);
  await page.getByRole('combobox', { name: 'Compare from' }).click();
  await page.keyboard.type('nowhere');
  await page.keyboard.press('Enter');
  await expect(page.getByText('has no branch, tag or commit named nowhere')).toBeVisible();
  await expect(node(page, 'ember')).toBeVisible();
});

test('selecting, searching, narrowing, the keyboard and the history', async ({ sandbox, launch }) => {
  const { page } = await launch((await createSample(sandbox)).game);
  await showTab(page, 'Graph');
  await expect(nodes(page)).toHaveCount(14);
  const reached = new Set<string | null>();
  await page.getByRole('searchbox', { name: 'Find a library' }).press('Tab');
  for (let step = 0; step < 14; step++) {
    await page.keyboard.press('ArrowDown');
    reached.add(await page.evaluate(() => document.activeElement?.getAttribute('data-node') ?? null));
  }
  expect([reached.size, reached.has(null)]).toEqual([14, false]);

  await page.getByRole('searchbox', { name: 'Find a library' }).fill('pix');
  await page.keyboard.press('Enter');
  await page.getByRole('searchbox', { name: 'Find a library' }).clear();
  await expect(page.getByRole('complementary', { name: 'About pixmap' })).toContainText(
    /tests\.hxml\s*→\s*tilemap\s*→\s*pixmap/,
  );
  await expect(page.locator('.node:not(.is-dimmed) .node-name')).toHaveText([
    'build.hxml',
    'tests.hxml',
    'bytepack',
    'ember',
    'pixmap',
    'tilemap',
  ]);
  await page.getByRole('combobox', { name: 'Narrow to one file' }).selectOption('tests.hxml');
  await expect(nodes(page)).toHaveCount(7);

  await page.getByRole('radio', { name: 'History' }).click();
  const commits = page.getByRole('list', { name: 'Commits' }).locator('> li > button');
  await expect(commits).toHaveCount(4);
  await page.getByRole('combobox', { name: 'History of' }).selectOption('ember');
  await expect(commits).toContainText(['Play together', 'Start the game']);
  await expect(changes(page)).toContainText(['Haxe', 'ember2.3.1 → 2.4.0', 'netcode']);
  await commits.last().click();
  await expect(changes(page)).toHaveCount(7);
});

test('without git the graph shows, the diff says why not, and the export keeps text as text @browser', async ({
  sandbox,
  launch,
}) => {
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a', '<script>']),
    'haxe_libraries/a.hxml': pinText('a', '1.0.0'),
  });
  const { page, electron } = await launch(project);
  await showTab(page, 'Graph');
  await page.getByRole('radio', { name: 'Changes' }).click();
  await expect(page.getByText('is not in a git repository')).toBeVisible();
  await expect(nodes(page)).toHaveCount(3);

  const file = join(sandbox.root, 'graph.svg');
  if (electron)
    await inMain(
      electron,
      ({ session }, path) => void session.defaultSession.once('will-download', (_, item) => item.setSavePath(path)),
      file,
    );
  else page.once('download', (download) => download.saveAs(file));
  await button(page, 'Export as SVG').click();
  await expect(() => expect(read(file)).toMatch(/<\/svg>$/)).toPass();
  const texts = await page.evaluate(
    (svg) =>
      [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('text, script, parsererror')].map(
        ({ tagName, textContent }) => `${tagName} ${textContent}`,
      ),
    read(file),
  );
  expect(texts).toEqual(expect.arrayContaining(['text <script>', 'text 1.0.0 · haxelib']));
  expect(texts.filter((text) => !text.startsWith('text '))).toEqual([]);
});

test('every real lix project is drawn, and can be read at first sight', async ({ sandbox, launch }) => {
  test.skip(!existsSync(corpusFolder), 'There is no corpus');
  const names = readdirSync(join(corpusFolder, 'lix'));
  for (const name of names) cpSync(join(corpusFolder, 'lix', name), join(sandbox.home, name), { recursive: true });
  await sandbox.run('chmod', ['-R', 'u+w', sandbox.home]);
  sandbox.open(...names.map((name) => join(sandbox.home, name)));
  const { page } = await launch();
  await showTab(page, 'Graph');
  for (const [index, name] of names.entries()) {
    await projectRows(page).nth(index).getByRole('button').first().click();
    const pins = readdirSync(join(corpusFolder, 'lix', name, 'haxe_libraries')).filter((file) =>
      file.endsWith('.hxml'),
    );
    await expect(page.locator('.node.is-library:not(.is-absent)'), name).toHaveCount(pins.length);
    if (pins.length === 0) continue;
    const whole = name === 'haxetink--tink_web' ? { inView: await nodes(page).count() } : {};
    await expect
      .poll(() => firstSight(page), name)
      .toMatchObject({ nameSizes: 1, isReadable: true, overflowing: 0, ...whole });
  }
});

test('a large graph opens on a readable part, and an implied edge shows once its node is selected', async ({
  sandbox,
  launch,
}) => {
  const names = Array.from({ length: 30 }, (_, index) => `library_number_${index}`);
  const pins = names.map((name, index) => [
    `haxe_libraries/${name}.hxml`,
    pinText(name, '1.0.0', { dependencies: names.slice(index + 1, index + 3) }),
  ]);
  const { page } = await launch(
    sandbox.project({ ...appFiles('4.3.6', names.slice(0, 1)), ...Object.fromEntries(pins) }),
  );
  await showTab(page, 'Graph');
  await expect(page.getByText('28 more edges')).toBeVisible();
  await expect.poll(async () => (await firstSight(page)).inView).toBeGreaterThan(3);
  expect(await firstSight(page)).toMatchObject({ nameSizes: 1, isReadable: true, overflowing: 0 });
  await expect(page.locator('.edge.is-implied')).toHaveCount(0);
  await node(page, 'library_number_0').click();
  await expect(page.locator('.edge.is-implied')).toHaveCount(1);
  await button(page, 'Fit the graph').click();
  await expect.poll(async () => (await firstSight(page)).inView).toBe(31);
});
