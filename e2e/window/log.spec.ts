import { isRunning } from '../../electron/engine/system/owner';
import { read, writeFiles } from '../support/files';
import { inMain } from '../support/launch';
import { appFiles, mainClass } from '../support/samples';
import { buildLog, button, expect, test } from '../support/window';

test('the log streams, follows unless scrolled away, shows colours as text, and is searched, copied and cleared @browser', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const program = `for (i in 0...300) Sys.println("early " + i);
    Sys.println("\\x1b[31mred <b>text</b>\\x1b[0m"); Sys.stdout().flush();
    while (!sys.FileSystem.exists("go")) Sys.sleep(0.05);
    for (i in 0...300) Sys.println("late " + i);`;
  const project = sandbox.project({ ...appFiles('4.3.6'), 'src/Main.hx': mainClass(program) });
  const { page, electron } = await launch(project);
  await page.keyboard.press('ControlOrMeta+b');
  const log = buildLog(page);
  await expect(log.getByText('red <b>text</b>')).toHaveCSS('color', 'rgb(189, 33, 48)');

  await log.hover();
  await page.mouse.wheel(0, -100_000);
  await expect(log.getByText('early 0', { exact: true })).toBeInViewport();
  writeFiles(project, { go: '' });
  await expect(page.getByRole('contentinfo')).toContainText(/Succeeded in \d/);
  await expect(log.getByText('early 0', { exact: true })).toBeInViewport();
  await button(page, 'Follow the end').click();
  await expect(log.getByText('late 299')).toBeInViewport();

  await page.getByRole('searchbox', { name: 'Search the log' }).fill('Y 15');
  await expect(page.getByText('1 of 11')).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(log.getByText('early 150')).toBeInViewport();

  await button(page, 'Copy the log').click();
  const copied = () =>
    electron
      ? inMain(electron, ({ clipboard }) => clipboard.readText())
      : page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(copied).toMatch(/early 299\r?\nred <b>text<\/b>\r?\nlate 0/);
  await button(page, 'Clear the log').click();
  await expect(log).toContainText('Nothing here yet');
});

test('a long log with wrapped lines is searched to its end, and scrolls without gaps @browser', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const program = `for (i in 0...100000) Sys.println("line " + i + ";" + (i % 7 == 0 ? StringTools.rpad("", " wrap", 400) : ""));`;
  const { page } = await launch(sandbox.project({ ...appFiles('4.3.6'), 'src/Main.hx': mainClass(program) }));
  await button(page, 'Build').click();
  const log = buildLog(page);
  await expect(log.getByText('line 99999;')).toBeInViewport({ timeout: 60_000 });

  const search = page.getByRole('searchbox', { name: 'Search the log' });
  await search.fill('5000;');
  await expect(page.getByText('1 of 10', { exact: true })).toBeVisible();
  await expect(log.getByText('line 5000;')).toBeInViewport();
  await search.press('Shift+Enter');
  await expect(log.getByText('line 95000;')).toBeInViewport();

  await log.hover();
  for (const deltaY of [-700, -700, -700, -700, -400_000, 900, 900, 900]) {
    const before = await log.evaluate((view) => view.scrollTop);
    await page.mouse.wheel(0, deltaY);
    await expect.poll(() => log.evaluate((view) => view.scrollTop)).not.toBe(before);
    for (const blank of await log.locator('.log-blank').all()) await expect(blank).not.toBeInViewport();
  }
  await search.fill('nowhere');
  await expect(page.getByText('No match', { exact: true })).toBeVisible();
});

test('Stop ends the whole process tree, even a child that left its group', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'build.hxml': '-cp src\n-main Main\n--interp\n--cmd node parent.cjs',
    'parent.cjs': `const child = require('child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 60000)'], { detached: true });
      require('fs').writeFileSync('pids', process.pid + ' ' + child.pid);`,
  });
  const { page } = await launch(project);
  await button(page, 'Build').click();
  await expect(() => expect(read(project, 'pids')).toMatch(/\d \d/)).toPass();
  const pids = read(project, 'pids').split(' ').map(Number);
  expect(pids.map(isRunning)).toEqual([true, true]);
  await button(page, 'Stop').click();
  await expect(buildLog(page)).toContainText('stopped');
  await expect.poll(() => pids.map(isRunning)).toEqual([false, false]);
});
