import type { Page } from '@playwright/test';
import { wordClass } from '../support/builds';
import type { Files } from '../support/files';
import { read, writeFiles } from '../support/files';
import { clientAndServer, haftJson } from '../support/parts';
import { mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { buildLog, button, expect, showTab, test } from '../support/window';

const filePicker = (page: Page) => page.getByRole('combobox', { name: 'File to compile' });

function parts(sandbox: Sandbox, files: Files = {}): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project({ ...clientAndServer, ...files });
}

test('a client and a server are built, run, typed to and watched together', async ({ sandbox, launch }) => {
  const project = parts(sandbox);
  const { page } = await launch(project);
  await filePicker(page).click();
  await page.getByRole('option', { name: 'All parts' }).click();
  await expect(filePicker(page)).toContainText('client · server');
  await button(page, 'Run').click();
  const bar = page.getByRole('list', { name: 'Parts' });
  await bar.getByRole('button', { name: 'succeeded server' }).click();
  await expect(buildLog(page)).toContainText('first?');
  const input = page.getByLabel('Program input');
  await input.fill('héllo');
  await input.press('Enter');
  await expect(buildLog(page)).toContainText('heard héllo');
  await input.press('ArrowUp');
  await expect(input).toHaveValue('héllo');
  await button(page, 'End input').click();
  await expect(buildLog(page)).toContainText(/no more.*exit code 0/);

  await bar.getByRole('button', { name: 'succeeded client' }).click();
  await expect(buildLog(page)).toContainText('Preview at');
  await button(page, 'Stop client').click();
  await expect(button(page, 'Run')).toBeVisible();
  await button(page, 'Watch').click();
  await expect(buildLog(page)).not.toContainText('Preview at');
  await expect(buildLog(page)).toContainText('Build succeeded');
  writeFiles(project, { 'shared/Word.hx': wordClass('second') });
  for (const output of ['client/www/page.js', 'server/server.n'])
    await expect(() => expect(read(project, output)).toContain('second')).toPass();
});

test("a page's traces and errors reach the log, one click from their line @browser-only", async ({
  sandbox,
  launch,
}) => {
  // As Lime 8.2 does, without moving the source map.
  const wrap = `fs = require('fs'); fs.writeFileSync('www/page.js', '\\n\\n\\n\\n' + fs.readFileSync('www/page.js'));`;
  const loop = 'trace("from the page");\njs.Browser.window.setInterval(() -> {\nthrow "boom";\n}, 5);';
  const project = parts(sandbox, {
    'client/src/Main.hx': mainClass(loop),
    'client/build.hxml': `${clientAndServer['client/build.hxml']}\n--cmd env node wrap.cjs`,
    'client/wrap.cjs': wrap,
    server: null,
  });
  await sandbox.context().settings.update(() => ({ editor: 'haft' }));
  const { page } = await launch(project);
  const opened = page.context().waitForEvent('page');
  await button(page, 'Run').click();
  const preview = await opened;
  await expect(buildLog(page)).toContainText(/Main\.hx:3: from the page.*Main\.hx:5.*boom.*times so far/);
  await expect(buildLog(page).getByText('Uncaught exception')).toHaveCount(1);
  await showTab(page, 'Problems');
  await page.getByRole('list', { name: 'Problems' }).getByText('boom').click();
  await expect(page.locator('.cm-activeLine')).toHaveText('throw "boom";');

  writeFiles(project, { 'client/www/index.html': '<h1>edited</h1>' });
  await expect(preview.getByRole('heading')).toHaveText('edited');
});

test("the user's own flags are shared by giving them a name", async ({ sandbox, launch }) => {
  const project = parts(sandbox);
  const { page } = await launch(project);
  await filePicker(page).click();
  await button(page, 'Options…').click();
  await page.getByLabel('Defines').fill('CHEATS');
  await page.getByLabel('Name', { exact: true }).fill('cheats');
  await button(page, 'Save').click();
  await expect(filePicker(page)).toContainText(/CHEATS.*cheats/);
  expect(JSON.parse(read(project, 'haft.json')).configurations).toEqual({
    cheats: { file: 'client/build.hxml', defines: ['CHEATS'] },
  });
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText(/cheats: client\/build\.hxml.*CHEATS.*Build succeeded/);
});

test('saving a configuration writes only what was edited, and a deleted one comes back', async ({
  sandbox,
  launch,
}) => {
  const server = { file: 'server/build.hxml', debug: true, arguments: ["it's", "Bob's", `"both' kinds`] };
  const project = parts(sandbox, { 'haft.json': haftJson({ server }) });
  const saved = () => JSON.parse(read(project, 'haft.json')).configurations;
  const { page } = await launch(project);
  const edit = async () => {
    await expect(filePicker(page)).toContainText('server/build.hxml');
    await filePicker(page).click();
    await expect(page.getByRole('checkbox', { name: 'Debug', checked: true })).toBeDisabled();
    await button(page, 'Edit server').click();
  };
  await filePicker(page).click();
  await page.getByRole('option').first().click();
  await edit();
  await page.getByLabel('Defines').fill('-D LOUD');
  writeFiles(project, { 'haft.json': haftJson({ server: { ...server, port: 8080 } }) });
  await button(page, 'Save').click();
  const merged = { server: { ...server, port: 8080, defines: ['LOUD'] } };
  await expect.poll(saved).toEqual(merged);
  await edit();
  await button(page, 'Delete').click();
  await expect.poll(saved).toEqual({});
  await button(page, 'Undo').click();
  await expect.poll(saved).toEqual(merged);
});

test('a part that joins haft.json is watched too, and its failure is the result', async ({ sandbox, launch }) => {
  const both = { client: { file: 'client/build.hxml' }, server: { file: 'server/build.hxml' } };
  const project = parts(sandbox, { 'haft.json': haftJson(both), 'bad.hxml': '-main Absent\n-js bad.js' });
  const { page } = await launch(project);
  await filePicker(page).click();
  await page.getByRole('option', { name: 'All parts' }).click();
  await button(page, 'Watch').click();
  await expect(button(page, 'succeeded server')).toBeVisible();
  writeFiles(project, { 'haft.json': haftJson({ ...both, bad: { file: 'bad.hxml' } }) });
  await expect(button(page, 'failed bad')).toBeVisible();
  await button(page, 'succeeded server').click();
  await expect(page.getByRole('contentinfo').getByRole('status')).toContainText('Failed');

  writeFiles(project, { 'shared/Word.hx': wordClass('second') });
  await expect(buildLog(page)).toContainText(/Word\.hx changed.*Build succeeded/);
  await button(page, 'All projects').click();
  await expect(page.getByRole('table').getByRole('img', { name: 'failed' })).toBeVisible();
});

test('a program keeps its output through a later build, and its failure still fails the run', async ({
  sandbox,
  launch,
}) => {
  const main = mainClass('Sys.stdin().readLine(); Sys.exit(5);');
  const { page } = await launch(parts(sandbox, { client: null, 'server/src/Main.hx': main }));
  await button(page, 'Run').click();
  await expect(buildLog(page)).toContainText('Running server.n');
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText(/Running server\.n.*Build succeeded/);
  await page.getByLabel('Program input').press('Enter');
  await expect(page.getByRole('contentinfo').getByRole('status')).toContainText('Run failed with exit code 5');
  await expect(button(page, 'Run')).toBeVisible();
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Build succeeded');
  await expect(buildLog(page)).not.toContainText('Running server.n');
});
