import { read } from '../support/files';
import { appFiles, haxerc, pinText } from '../support/samples';
import { buildLog, button, expect, pickVersion, test } from '../support/window';

test('open, pick a version, download all, build; then again with another compiler @browser @packaged', async ({
  sandbox,
  launch,
}) => {
  await sandbox.mirror.publish({ name: 'greeter', version: '1.2.0' });
  const project = sandbox.project({
    ...appFiles('4.2.5', ['greeter']),
    'haxe_libraries/greeter.hxml': pinText('greeter', '1.2.0'),
  });
  const { page, chooseFolder } = await launch();
  await chooseFolder(project, () => button(page, 'Open folder…').click());
  const row = page.getByRole('navigation', { name: 'Projects' }).getByRole('listitem');
  await expect(row).toContainText('3 missing');

  for (const version of ['4.1.5', '4.3.6']) {
    await pickVersion(page, version);
    await button(page, 'Download all').click();
    await expect(row).toContainText(`${version}Ready`);
    await button(page, 'Build').click();
    await expect(buildLog(page)).toContainText(`Compiled by Haxe ${version}`);
    await expect(buildLog(page)).toContainText('uses greeter 1.2.0');
    await expect(buildLog(page)).toContainText(/succeeded in \d/);
    expect(read(project, '.haxerc')).toBe(haxerc(version));
  }
  expect(sandbox.mirror.asked('4.2.5')).toEqual([]);
});
