import { rmSync } from 'node:fs';
import { writeFiles } from '../support/files';
import { appFiles, libraryFiles } from '../support/samples';
import { buildLog, button, expect, projectRows, test } from '../support/window';

test('a GitLab library downloads, past its guard against embedding and a stale token', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  sandbox.mirror.repository('gitlab.com/example/lab').commit(libraryFiles({ name: 'lab', version: '1.0.0' }));
  const project = sandbox.project(appFiles('4.3.6', ['lab']));
  await sandbox.haftOk(project, ['add', 'gitlab:example/lab']);
  rmSync(sandbox.cache, { recursive: true });
  writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify({ sendTokensToMirror: true }) });
  sandbox.env.GITLAB_TOKEN = 'made-up';
  sandbox.mirror.expiredTokens.add('made-up');

  const { page } = await launch(project);
  await button(page, 'Download all').click();
  await expect(page.getByText('gitlab.com refused the token from GITLAB_TOKEN')).toBeVisible();
  await expect(projectRows(page)).toContainText('Ready');
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('lab 1.0.0');
});
