import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Page, Route } from '@playwright/test';
import { isAlive, pinStandIn, wordApp, wordClass } from '../support/builds';
import { type Files, read, writeFiles } from '../support/files';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { buildLog, button, expect, showTab, test } from '../support/window';

function app(sandbox: Sandbox, files: Files = {}): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project(wordApp('4.3.6', files));
}

const filePicker = (page: Page) => page.getByRole('combobox', { name: 'File to compile' });
const problems = (page: Page) => page.getByRole('list', { name: 'Problems' });

async function pick(page: Page, option: string): Promise<void> {
  await filePicker(page).click();
  await page.getByRole('option', { name: option }).first().click();
}

async function serverPid(page: Page): Promise<number> {
  await showTab(page, 'Server');
  return Number(/process (\d+)/.exec(await page.getByText(/^Haxe .*, process \d+/).innerText())?.[1]);
}

test('modes, targets and options decide what is built, and are remembered', async ({ sandbox, launch }) => {
  const project = app(sandbox, {
    'build.hxml': '-cp src\n-main Main\n--each\n-js out.js\n--next\n-neko out.n',
    'src/Main.hx': mainClass('#if (debug && loud) trace(Sys.args()); #end'),
    'demo/a.hxml': '--cmd echo from a',
    'demo/b.hxml': '--cmd echo from b',
  });
  await sandbox.context().settings.update(() => ({ severalBuildFiles: 'ask' }));
  const { page } = await launch(project);
  await pick(page, 'neko out.n');
  await filePicker(page).click();
  await page.getByRole('checkbox', { name: 'Debug' }).check();
  await button(page, 'Options…').click();
  await page.getByLabel('Extra arguments').fill('-D loud');
  await page.getByLabel('Program arguments').fill('"a b" c');
  await page.keyboard.press('Enter');
  await expect(filePicker(page)).toContainText('In the root · neko · debug');
  await button(page, 'Run').click();
  await expect(buildLog(page)).toContainText('[a b,c]');
  expect(existsSync(join(project, 'out.js'))).toBe(false);

  await page.keyboard.press('ControlOrMeta+P');
  await page.getByRole('option', { name: 'a.hxml' }).click();
  await expect(filePicker(page)).toContainText('In demo');
  await button(page, 'Build').click();
  await page.getByRole('option', { name: 'demo/b.hxml' }).click();
  await expect(buildLog(page)).toContainText('from b');
  await page.getByRole('radio', { name: 'Project' }).click();
  await expect(filePicker(page)).toContainText(/In the root.*demo\/b\.hxml/);
  expect((await sandbox.haftOk(project, ['mode'])).stdout).toContain('project\nBuilds demo/b.hxml');

  await showTab(page, 'History');
  await page.getByRole('list', { name: 'Recent results' }).getByText('out.n').click();
  await expect(page.getByRole('region', { name: 'Its output' })).toContainText('Building build.hxml (neko out.n)');
});

test('a link in the log and a problem open the right place', async ({ sandbox, launch }) => {
  const project = app(sandbox, { 'src/Word.hx': wordClass('x').replace('"x"', '1') });
  const opened = join(sandbox.home, 'opened');
  writeFiles(sandbox.home, {
    opened: '',
    'editor.cjs': `require('fs').writeFileSync(__dirname + '/opened', process.argv[2])`,
  });
  const editor = `"${process.execPath}" "${join(sandbox.home, 'editor.cjs')}" {file}:{line}:{column}`;
  await sandbox.context().settings.update(() => ({ editor }));
  const { page } = await launch(project);
  await button(page, 'Build').click();
  await buildLog(page).getByRole('button', { name: 'src/Word.hx:2' }).click();
  await expect.poll(() => read(opened)).toBe(`${join(project, 'src', 'Word.hx')}:2:38`);

  await showTab(page, 'Problems');
  await expect(problems(page)).toContainText('Int should be String');
  await button(page, 'Show in the Code view').click();
  await expect(page.getByRole('textbox', { name: 'Text of Word.hx' })).toBeFocused();
  await page.keyboard.type('"" + ');
  await expect(page.getByRole('textbox', { name: 'Text of Word.hx' })).toContainText('"" + return 1');
  await page.keyboard.press('ControlOrMeta+Z');
  await page.keyboard.press('End');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type(' + ""');
  await button(page, 'Build').click();
  await expect(page.getByText('No problems')).toBeVisible();
  await expect.poll(() => existsSync(join(project, 'out.js'))).toBe(true);
});

test('the Neko check warns after a good build, and Stop ends the program', async ({ sandbox, launch }) => {
  const project = app(sandbox, {
    'build.hxml': '-cp src\n-main Main\n-neko out.n',
    'src/Main.hx': mainClass('var d:Dynamic = "abc"; Sys.sleep(600); trace(d.charAt(Std.random(2)));'),
  });
  const { page } = await launch(project);
  await button(page, 'Run').click();
  await showTab(page, 'Problems');
  await expect(problems(page)).toContainText('`charAt` is called without its object');
  await button(page, 'Stop the program').click();
  await showTab(page, 'Build log');
  await expect(buildLog(page)).toContainText('Stopped out.n');
});

async function runInPreview(sandbox: Sandbox, launch: (folder: string) => Promise<{ page: Page }>) {
  const project = app(sandbox, { 'src/Main.hx': mainClass('js.Browser.document.body.textContent = Word.get();') });
  const { page } = await launch(project);
  const opened = page.context().waitForEvent('page');
  await button(page, 'Run').click();
  const preview = await opened;
  await expect(preview.locator('body')).toHaveText('first');
  return { project, page, preview };
}

test('a watched preview reloads, and overlays errors @browser @browser-only', async ({ sandbox, launch }) => {
  const { project, page, preview } = await runInPreview(sandbox, launch);
  await button(page, 'Watch').click();
  await expect(page.getByText('Watching')).toBeVisible();
  writeFiles(project, { 'src/Word.hx': wordClass('second') });
  await expect(preview.locator('body')).toHaveText('second');
  writeFiles(project, { 'src/Word.hx': 'class Word {\n#error "<b>no</b>"\n}' });
  await expect(preview.getByRole('alert')).toContainText(/Word\.hx:2:\d+\s+<b>no<\/b>/);
  writeFiles(project, { 'src/Word.hx': wordClass('third') });
  await expect(preview.locator('body')).toHaveText('third');
  await expect(preview.getByRole('alert')).toHaveCount(0);
});

test('a preview that was loading during a build catches up, with one reload @browser-only', async ({
  sandbox,
  launch,
}) => {
  const { project, page, preview } = await runInPreview(sandbox, launch);
  const oldPage = await (await fetch(preview.url())).text();

  const heldBack: Route[] = [];
  await preview.route('**/__haft/events*', (route) => void heldBack.push(route), { times: 1 });
  await preview.reload();
  await expect.poll(() => heldBack.length).toBe(1);
  writeFiles(project, { 'src/Word.hx': wordClass('second') });
  await button(page, 'Build').click();
  await expect.poll(() => read(join(project, 'out.js'))).toContain('second');
  await expect(buildLog(page)).toContainText('Build succeeded');
  await heldBack[0]?.continue();
  await expect(preview.locator('body')).toHaveText('second');

  // A service worker may answer with the old page for ever.
  let loads = 0;
  await preview.route(preview.url(), (route) => {
    loads += 1;
    return route.fulfill({ contentType: 'text/html', body: oldPage });
  });
  const listening = preview.waitForResponse('**/__haft/events*');
  await preview.reload();
  await listening;
  writeFiles(project, { 'src/Word.hx': 'class Word {\n#error "no"\n}' });
  await button(page, 'Build').click();
  await expect(preview.getByRole('alert')).toBeVisible();
  expect(loads).toBe(1);
});

test('the server is controlled, follows the pin, and ends with the app', async ({ sandbox, launch }) => {
  const project = app(sandbox);
  sandbox.installHaxe('4.2.5');
  await sandbox.context().settings.update(() => ({ serverStart: 'open' }));
  const { page, close } = await launch(project);
  const first = await serverPid(page);
  await expect(page.getByRole('button', { name: /^Server: running, \d+.* MB/ })).toBeVisible();
  await button(page, 'Stop the server').click();
  await expect(button(page, 'Server: stopped')).toBeVisible();
  await expect.poll(() => isAlive(first)).toBe(false);
  await button(page, 'Start the server').click();
  await serverPid(page);
  writeFiles(project, { '.haxerc': haxerc('4.2.5') });
  await expect(page.getByText(/^Haxe 4\.2\.5, process/)).toBeVisible();
  const last = await serverPid(page);
  await close();
  await expect.poll(() => isAlive(last)).toBe(false);
});

test("a late answer does not hide the server's newer state @browser-only", async ({ sandbox, launch }) => {
  const { page } = await launch(app(sandbox));
  const lateAnswer = page.waitForResponse(
    (response) => response.request().postData()?.includes('"server.show"') ?? false,
  );
  await page.route('**/call?*', async (route) => {
    if (!route.request().postData()?.includes('"server.show"')) return route.continue();
    const response = await route.fetch();
    await page.getByRole('button', { name: /^Server: running/ }).waitFor();
    await route.fulfill({ response });
  });
  await button(page, 'Settings').click();
  await page.getByRole('radio', { name: 'Automatically' }).click();
  await (await lateAnswer).finished();
  await page.getByRole('button', { name: /^Server: / }).click();
  await expect(page.getByText(/^Haxe 4\.3\.6, process/)).toBeVisible();
});

test('the build file follows a setting that is slow to save @browser-only', async ({ sandbox, launch }) => {
  const { page } = await launch(app(sandbox, { 'game.lime': '<project/>', 'tool.lime': '<project/>' }));
  await expect(filePicker(page)).toContainText('game.lime');
  await page.route('**/call?*', async (route) => {
    if (route.request().postData()?.includes('"settings.write"')) await page.waitForTimeout(300);
    await route.continue();
  });
  await button(page, 'Settings').click();
  await page.getByRole('checkbox', { name: 'Ask when several files match' }).click();
  await expect(filePicker(page)).not.toContainText('game.lime');
});

test('other versions are tried, and Lime gets its own targets and steps', async ({ sandbox, launch }) => {
  const project = app(sandbox, {
    'src/Main.hx': 'function main() {}',
    'haxe_libraries/openfl.hxml': '-cp ${SCOPE_DIR}/src',
  });
  sandbox.installHaxe('4.1.5');
  await pinStandIn(sandbox, project, 'lime');
  const { page } = await launch(project);
  await filePicker(page).click();
  await button(page, 'Try other versions…').click();
  await page.getByLabel('Haxe versions').fill('4.3.6, 4.1.5');
  await button(page, 'Try them').click();
  await expect(page.getByRole('list', { name: 'Results' }).getByRole('listitem')).toHaveText([
    /4\.3\.6succeeded/,
    /4\.1\.5Unexpected function/,
  ]);
  await expect(page.getByRole('region', { name: 'Output of 4.1.5' })).toContainText('src/Main.hx:1');
  expect(read(project, '.haxerc')).toBe(haxerc('4.3.6'));
  await page.keyboard.press('Escape');

  writeFiles(project, { 'game.lime': '<project/>' });
  await expect(filePicker(page)).toContainText('game.lime');
  await pick(page, 'neko');
  await filePicker(page).click();
  await button(page, 'Update assets').click();
  await expect(buildLog(page)).toContainText('Update succeeded');
  expect(read(project, 'calls')).toBe('update game.lime neko\ndisplay game.lime neko\n');
});

test('a log of 200,000 lines is followed, scrolled and searched', async ({ sandbox, launch }) => {
  const project = app(sandbox, {
    'build.hxml': '-cp src\n-main Main\n--interp',
    'src/Main.hx': mainClass(`for (i in 0...200000) trace('line $i.');`),
  });
  const { page } = await launch(project);
  const line = (text: string) => buildLog(page).getByText(text);
  await button(page, 'Build').click();
  await expect(line('Build succeeded')).toBeInViewport();
  await page.getByRole('searchbox', { name: 'Search the log' }).fill('line 70000.');
  await expect(line('line 70000.')).toBeInViewport();
  await page.getByRole('searchbox', { name: 'Search the log' }).fill('');
  await button(page, 'Follow the end').click();
  await expect(line('line 199999.')).toBeInViewport();
  await buildLog(page).evaluate((log) => log.scrollTo(0, 0));
  await expect(line('line 0.')).toBeInViewport();
});

test('Build runs the compiler itself, and Run uses the server and is marked so', async ({ sandbox, launch }) => {
  const project = app(sandbox, { 'src/Main.hx': mainClass('trace(#if haft_cache "server" #else "direct" #end);') });
  const { page } = await launch(project);
  const result = page.locator('button', { hasText: /^Succeeded in/ });
  await button(page, 'Run').click();
  await expect(result).toContainText('warm');
  expect(read(project, 'out.js')).toContain('"server"');
  await button(page, 'Build').click();
  await expect.poll(() => read(project, 'out.js')).toContain('"direct"');
  await expect(result).not.toContainText('warm');
  await showTab(page, 'History');
  const rows = page.getByRole('list', { name: 'Recent results' }).getByRole('listitem');
  await expect(rows).toHaveCount(2);
  await expect(rows.filter({ hasText: 'warm' })).toHaveCount(1);
});

test('the Overview says that HashLink is missing, and takes a folder for it', async ({ sandbox, launch }) => {
  const project = app(sandbox, { 'build.hxml': '-cp src\n-main Main\n-hl out.hl' });
  const folder = writeFiles(join(sandbox.home, 'hashlink'), { hl: '', 'hl.exe': '' });
  const { page } = await launch(project);
  const fact = page.locator('.fact', { hasText: 'HashLink' });
  await expect(fact).toContainText('Missing');
  await button(page, 'Change HashLink').click();
  await page.getByRole('radio', { name: 'A folder' }).click();
  for (const typed of [sandbox.home, folder]) {
    await page.getByLabel('The folder that holds hl').fill(typed);
    await button(page, 'Use it').click();
    if (typed !== folder) await expect(page.getByRole('dialog')).toContainText('There is no HashLink at');
  }
  await expect(fact).toContainText('Ready');
});
