import { commit, git } from '../support/files';
import { appFiles } from '../support/samples';
import { applyPlan, buildLog, button, expect, showTab, test } from '../support/window';

const hmm = (version: string) => ({
  'hmm.json': JSON.stringify({ dependencies: [{ name: 'alpha', type: 'haxelib', version }] }),
});

test('a private import, then a pull that changes hmm.json, its notice, and the sync', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name: 'alpha', version });
  const project = sandbox.project({ ...appFiles('4.3.6', ['alpha']), 'hmm.json': '{\n<<<<<<< HEAD\n}' });
  git(project, 'init');
  const { page } = await launch(project);
  await expect(page.getByText('hmm.json:2 has an unresolved merge conflict')).toBeVisible();
  await expect(button(page, 'Import…')).toHaveCount(0);

  commit(project, 'Start', hmm('1.0.0'));
  await button(page, 'Import…').click();
  await page.getByRole('checkbox', { name: "Keep Haft's files out of git" }).check();
  await expect(page.getByRole('dialog').getByText('.git/info/exclude')).toBeVisible();
  await applyPlan(page);
  expect(git(project, 'status', '--porcelain')).toBe('');

  commit(project, 'Newer', hmm('2.0.0'));
  const notice = 'hmm.json has changed since the import: alpha is now 2.0.0.';
  await expect(page.getByText(notice)).toBeVisible();
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText(/since the import.*uses alpha 1\.0\.0/s);
  await expect(page.getByText('main, no pins changed')).toBeVisible();
  await showTab(page, 'Libraries');
  await expect(button(page, 'Sync…')).toBeVisible();
  await button(page, 'Sync…').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toContainText(['alpha1.0.0 → 2.0.0']);
  await applyPlan(page);
  await expect(button(page, 'Sync…')).toHaveCount(0);
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('uses alpha 2.0.0');
  expect(git(project, 'status', '--porcelain')).toBe('');
});
