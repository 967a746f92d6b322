import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { recentBuilds } from '../../electron/engine/build/results/history';
import { keepDraft } from '../../electron/engine/code/drafts';
import { commit, git, read, writeFiles } from '../support/files';
import { projectOfTwo } from '../support/locks';
import { appFiles, mainClass } from '../support/samples';
import { applyPlan, buildLog, button, expect, projectRows, runCommand, showTab, test } from '../support/window';

const never = () => new Promise<never>(() => undefined);

test('a hanging download can be cancelled, however often it was asked for, and holds up no other project @browser', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const [slow, other] = [await projectOfTwo(sandbox), sandbox.project(appFiles('4.3.6'), 'other')];
  sandbox.open(slow, other);
  const { page } = await launch(slow);
  await page.getByRole('combobox', { name: 'Haxe version' }).click();
  await expect(page.getByRole('option', { name: '4.2.5' })).toBeVisible();
  for (const part of ['versions.json', 'alpha-1']) sandbox.mirror.intercept(part, never);
  await page.getByRole('option', { name: '4.2.5' }).click();
  await expect(button(page, 'Cancel Changing the Haxe version')).toBeVisible();
  await projectRows(page).filter({ hasText: 'other' }).click();
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Compiled by Haxe 4.3.6');
  await projectRows(page).first().click();
  await showTab(page, 'Downloads');
  await button(page, 'Cancel Changing the Haxe version').click();

  for (let clicks = 0; clicks < 8; clicks++) await button(page, 'Download all').click();
  await expect(page.getByRole('listitem', { name: 'beta 1.0.0' })).toContainText('B');
  await button(page, 'Cancel all').click();
  await expect(page.getByRole('listitem', { name: 'alpha 1.0.0' })).toContainText('Cancelled');
  expect([sandbox.mirror.asked('alpha-1').length, read(slow, '.haxerc')]).toEqual([
    1,
    expect.stringContaining('4.3.6'),
  ]);
});

test('a log, a script and a clone outlive a reload', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'scripts/Wait.hx': mainClass('Sys.println("waiting"); Sys.sleep(60);').replace('Main', 'Wait'),
  });
  const { page } = await launch(project);
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Build succeeded');
  await runCommand(page, 'Run the script Wait');
  await expect(buildLog(page)).toContainText('waiting');
  await page.reload();
  await showTab(page, 'Build log');
  await expect(buildLog(page)).toContainText(/Build succeeded.*waiting/s);
  await runCommand(page, 'Stop the script');
  await expect(buildLog(page)).toContainText('Wait was stopped');

  sandbox.mirror.repository('github.com/example/game').commit(appFiles('4.3.6'));
  let resume = () => undefined as unknown;
  sandbox.mirror.intercept('example/game', (usual) => new Promise((go) => (resume = () => go(usual))), 1);
  await runCommand(page, 'Clone a repository');
  await page.getByLabel('Repository', { exact: true }).fill('example/game');
  await button(page, 'Clone').click();
  await expect.poll(() => sandbox.mirror.asked('example/game')).toHaveLength(1);
  await page.reload();
  await expect(page.getByRole('dialog', { name: 'Cloning' }).getByRole('button', { name: 'Cancel' })).toBeVisible();
  resume();
  await expect(projectRows(page)).toHaveCount(2);
  await expect(page.getByRole('dialog')).toHaveCount(0);
});

test('choices, history and unsaved text follow a project to its new folder @browser-only', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(appFiles('4.3.6'), 'game');
  await sandbox.haftOk(project, ['mode', 'project', 'build.hxml']);
  for (const _ of [1, 2]) await sandbox.haftOk(project, ['build']);
  keepDraft({ layout: sandbox.context().layout, folder: project }, join(project, 'src/Main.hx'), {
    file: join(project, 'src/Main.hx'),
    text: '// unsaved',
    version: '',
  });
  sandbox.open(project);
  renameSync(project, `${project}-moved`);
  const { page } = await launch();
  const locate = async (folder: string) => {
    await page.getByRole('button', { name: 'Locate' }).click();
    await page.getByRole('dialog').getByRole('textbox').fill(folder);
    await page
      .getByRole('dialog')
      .getByRole('button', { name: /Choose|Open|Select/ })
      .last()
      .click();
  };
  await locate(sandbox.project({ 'notes.txt': '' }, 'wrong'));
  await expect(page.getByText('holds no Haxe project')).toBeVisible();
  await locate(`${project}-moved`);
  await expect(projectRows(page)).toHaveText([/game-moved/]);
  await expect(page.getByRole('radio', { name: 'Project' })).toBeChecked();
  await showTab(page, 'Code');
  await expect(page.getByText('// unsaved')).toBeVisible();
  expect(recentBuilds({ layout: sandbox.context().layout, folder: `${project}-moved` })).toMatchObject([
    { project: `${project}-moved` },
    {},
  ]);
});

test("a notice's Undo takes back the change that it names, and a private import's takes its lock too", async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6', '4.2.5');
  const project = writeFiles(await projectOfTwo(sandbox), { haxe_libraries: null });
  git(project, 'init');
  commit(project, 'Start');
  const { page } = await launch(project);
  await runCommand(page, 'Import libraries');
  await page.getByLabel("Keep Haft's files out of git").check();
  await expect(page.getByRole('dialog')).toContainText('info/exclude');
  await applyPlan(page);
  await sandbox.haftOk(project, ['use', '4.2.5']);
  writeFiles(project, { 'haft.lock': 'format 1\n' });
  await button(page, 'Undo').click();
  await expect(page.getByText('The change is undone.')).toBeVisible();
  expect([
    git(project, 'status', '--porcelain', '--ignored', 'haxe_libraries'),
    git(project, 'status', '--porcelain'),
  ]).toEqual(['', 'M .haxerc']);
});

test('the red notice of a failed download goes once it has been retried', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const project = await projectOfTwo(sandbox);
  let isDown = true;
  sandbox.mirror.intercept('alpha-1', (usual) => (isDown ? { status: 403 } : usual));
  const { page } = await launch(project);
  await button(page, 'Build').click();
  const notice = page.getByRole('region', { name: 'Notices' }).getByText('Could not download alpha');
  await expect(notice).toBeVisible();
  isDown = false;
  await runCommand(page, 'Retry failed downloads');
  await expect(notice).toHaveCount(0);
});
