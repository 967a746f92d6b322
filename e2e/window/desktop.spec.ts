import { chmodSync, existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { commit, git, writeFiles } from '../support/files';
import { inMain, sandboxFlags } from '../support/launch';
import { checkout, testElectron } from '../support/places';
import { appFiles, haxerc, mainClass, pinText } from '../support/samples';
import { writeStubs } from '../support/shims';
import { buildLog, expect, projectRows, showTab, test } from '../support/window';

test('the page is sandboxed, isolated and under a policy; the menu works; there is one instance; a drop opens', async ({
  sandbox,
  launch,
  face,
}) => {
  test.skip(face !== 'electron', 'It needs Electron itself');
  sandbox.installHaxe('4.3.6');
  const [one, two, three] = ['one', 'two', 'three'].map((name) => sandbox.project(appFiles('4.3.6'), name));
  const window = await launch(one);
  const { page, errors } = window;
  const app = window.electron as NonNullable<typeof window.electron>;
  const preferences = await inMain(app, ({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  );
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false });
  await page.evaluate(() =>
    document.head.append(Object.assign(document.createElement('script'), { textContent: 'window.injected = 1' })),
  );
  expect(await page.evaluate('[typeof require, typeof process, typeof injected]')).toEqual([
    'undefined',
    'undefined',
    'undefined',
  ]);
  await expect.poll(() => errors.splice(0)).toEqual([expect.stringContaining('Content Security Policy')]);

  await expect
    .poll(() => inMain(app, ({ Menu }) => Menu.getApplicationMenu()?.getMenuItemById('build.start')?.enabled))
    .toBe(true);
  await inMain(app, ({ Menu }) => void Menu.getApplicationMenu()?.getMenuItemById('build.start')?.click());
  await expect(buildLog(page)).toContainText('Compiled by Haxe 4.3.6');

  await inMain(app, ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]?.hide());
  expect(
    (await sandbox.run(testElectron as string, [...sandboxFlags, checkout, two], { env: { TERM: 'xterm' } })).code,
  ).toBe(0);
  await expect.poll(() => inMain(app, ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]?.isVisible())).toBe(true);
  await expect(page.getByRole('heading', { name: 'two' })).toBeVisible();

  const protocol = await page.context().newCDPSession(page);
  const data = { items: [], files: [three], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
    await protocol.send('Input.dispatchDragEvent', { type, x: 500, y: 300, data });
  await expect(projectRows(page)).toHaveCount(3);

  await window.resize(1010, 700);
  await window.close();
  const again = (await launch()).electron as typeof app;
  expect(await inMain(again, ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getSize()[0])).toBe(1010);
});

test('opening a folder and looking at every view runs nothing from it', async ({ sandbox, launch }) => {
  test.skip(process.platform === 'win32', 'Its traps are shell scripts');
  const mark = join(sandbox.root, 'ran');
  const script = `#!/bin/sh\necho "$0" >> '${mark}'\n`;
  const project = sandbox.project({
    '.haxerc': haxerc('./tools'),
    'build.hxml': `-lib a\n--macro Sys.command("./tools/trap")\n--cmd ./tools/trap`,
    'haxe_libraries/a.hxml': `# @install: ./tools/trap\n# @post-install: ./tools/trap\n# @run: ./tools/trap\n${pinText('a', '1.0.0')}`,
    'plugins/trap.n': 'not loaded',
    '.gitattributes': '* filter=trap diff=trap',
    ...Object.fromEntries(['haxe', 'haxelib', 'trap'].map((name) => [`tools/${name}`, script])),
  });
  for (const name of ['haxe', 'haxelib', 'trap']) chmodSync(join(project, 'tools', name), 0o755);
  git(project, 'init', '--quiet');
  commit(project, 'Start');
  const trap = join(project, 'tools', 'trap');
  for (const key of [
    'core.fsmonitor',
    'core.pager',
    'diff.external',
    'diff.trap.textconv',
    'filter.trap.clean',
    'filter.trap.smudge',
    'gpg.program',
  ])
    git(project, 'config', key, trap);
  writeFiles(project, { 'haxe_libraries/b.hxml': pinText('b', '1.0.0') });

  const { page } = await launch(project);
  for (const tab of await page.getByRole('tab').all()) await tab.click();
  await showTab(page, 'Graph');
  await page.getByRole('radio', { name: 'History' }).click();
  await expect(page.getByRole('list', { name: 'Changed pins' })).toContainText('added');
  await expect(page.getByRole('contentinfo')).toContainText('main, 1 pin changed');
  await page.getByRole('combobox', { name: 'Haxe version' }).click();
  await expect(page.getByRole('option', { name: '4.3.6' })).toBeVisible();
  await page.keyboard.press('Escape');
  await page.getByRole('button', { name: 'Health' }).click();
  await expect(page.getByRole('heading', { name: 'Health' })).toBeVisible();
  await page.waitForTimeout(1500);
  expect(existsSync(mark)).toBe(false);
});

test("started without a terminal, it uses the cache and the settings that the shell's profile names", async ({
  sandbox,
  launch,
  face,
}) => {
  test.skip(face !== 'electron' || process.platform === 'win32', 'Only the app asks a login shell');
  sandbox.installHaxe('4.3.6');
  const { HAXE_ROOT, HAFT_HOME, ...bare } = sandbox.env;
  const [root, home] = [`${HAXE_ROOT} moved`, `${HAFT_HOME} moved`];
  renameSync(sandbox.haxeRoot, root);
  const bin = writeStubs(join(sandbox.root, 'bin'), {
    shell: `sleep 1; export HAXE_ROOT='${root}' HAFT_HOME='${home}' WORD=profile; exec sh -c "$2"`,
  });
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'src/Main.hx': mainClass('trace("from the " + Sys.getEnv("WORD"));'),
  });
  sandbox.env = { ...bare, SHELL: join(bin, 'shell'), HAFT_TEST_TERM: '' };
  const { page } = await launch(project);
  await page.keyboard.press('ControlOrMeta+b');
  await expect(buildLog(page)).toContainText('from the profile');
  expect([sandbox.haxeRoot, join(home, 'projects')].map(existsSync)).toEqual([false, true]);
  // A terminal's Haft finds this one, and hands over to it.
  const env = { TERM: 'xterm', HAXE_ROOT: root, HAFT_HOME: home };
  expect((await sandbox.run(testElectron as string, [...sandboxFlags, checkout], { env })).code).toBe(0);
});
