import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTree, writeFiles } from '../support/files';
import { pinsOf } from '../support/libraries';
import { mainClass } from '../support/samples';
import { stallingBuild, updatableProject } from '../support/updates';
import { applyPlan, buildLog, button, expect, showTab, test } from '../support/window';

test('Try updates: a broken start, Cancel, then the verdict, applied and undone as one change', async ({
  sandbox,
  launch,
}) => {
  const project = await updatableProject(sandbox);
  const good = readTree(project);
  const pins = pinsOf(project);
  writeFiles(project, { 'src/Main.hx': mainClass('nonsense();') });
  const { page } = await launch(project);
  const dialog = page.getByRole('dialog', { name: 'Try updates' });
  await showTab(page, 'Libraries');
  await button(page, 'Try updates').click();
  await expect(dialog.getByRole('alert')).toContainText('does not build to begin with');

  writeFiles(project, stallingBuild);
  await button(page, 'Try again').click();
  await expect.poll(() => existsSync(join(project, 'waiting'))).toBe(true);
  await expect(dialog.getByRole('status')).toContainText('Build 2: Trying broken 2.0.0');
  await button(page, 'Cancel').click();
  expect(pinsOf(project)).toEqual(pins);

  // The stalled build would never end by itself, so these trials can begin only if Cancel has ended it.
  writeFiles(project, good);
  await button(page, 'Try updates').click();
  await expect(dialog).toContainText('build.hxml builds with 3 of 4 updates', { timeout: 60_000 });
  await expect(dialog.getByRole('list', { name: 'Held back' })).toContainText(
    /broken.*src\/Main\.hx:4.*no field describe/s,
  );
  expect(pinsOf(project)).toEqual(pins);
  await applyPlan(page);
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText(/uses right 2\.0\.0\s*Build succeeded/);
  await button(page, 'Undo the last change').click();
  await applyPlan(page);
  expect(pinsOf(project)).toEqual(pins);
});
