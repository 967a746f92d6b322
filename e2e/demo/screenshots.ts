import { join } from 'node:path';
import { obtainToolchains } from '../setup/toolchains';
import { commit, git, read, writeFiles } from '../support/files';
import { launchWindow } from '../support/launch';
import { leftOn, oldGame, publishHistory } from '../support/old-projects';
import { clientAndServer, haftJson } from '../support/parts';
import { checkout } from '../support/places';
import { smallUtest } from '../support/releases';
import { haxerc, pinText } from '../support/samples';
import { Sandbox } from '../support/sandbox';
import { runCommand } from '../support/window';
import { createSample } from './sample';

await obtainToolchains();
const sandbox = await Sandbox.create();
const { game } = await createSample(sandbox);
const scanned = {
  'brick-breaker': {
    '.haxerc': haxerc('4.3.6'),
    'project.xml': '<project><app main="Main"/><haxelib name="flixel"/></project>',
    'haxe_libraries/flixel.hxml': pinText('flixel', '5.8.0'),
    'haxe_libraries/lime.hxml': pinText('lime', '8.1.3'),
  },
  'cave-jam': { 'build.hxml': '-lib heaps\n-main Main\n-js game.js' },
  'text-kit': { '.haxerc': haxerc('4.3.6'), 'haxelib.json': '{"name":"text-kit"}' },
};
for (const [name, files] of Object.entries(scanned)) {
  const folder = sandbox.project(files, join('projects', name));
  git(folder, 'init', '--quiet');
  commit(folder, 'Start');
}
await sandbox.haftOk(sandbox.home, ['projects', 'scan', 'projects']);
await publishHistory(sandbox);
const jam = leftOn(sandbox, '2025-03-01', oldGame, join('projects', 'spring-jam'));

const { page, resize, close, chooseFolder } = await launchWindow(sandbox, { face: 'electron', folder: game });
const click = (role: 'button' | 'tab' | 'radio', name: string | RegExp) =>
  page.getByRole(role, { name, exact: role !== 'tab' }).click();

async function shoot(name: string): Promise<void> {
  await page.mouse.move(110, 500);
  await page.waitForTimeout(800);
  await page.screenshot({ path: join(checkout, 'docs', 'images', `${name}.png`) });
}

try {
  await resize(1280, 790);
  await click('button', 'Download all');
  await click('button', 'Dismiss');
  await click('button', 'Build');
  await page.getByRole('log').getByText('succeeded').waitFor();
  await shoot('build');
  await click('button', 'All projects');
  await shoot('projects');
  await click('button', 'lantern');
  await click('tab', 'Libraries');
  await click('button', 'Check for updates');
  await click('button', 'ember');
  await page.keyboard.press('ControlOrMeta+j');
  await shoot('libraries');
  await click('button', 'What changed in ember 2.5.0');
  await click('radio', /^Source/);
  await page.getByRole('option', { name: 'Sprite.hx' }).click();
  await shoot('changes');
  await click('button', 'Close');
  await click('tab', 'Graph');
  await click('radio', 'Changes');
  await click('button', /^signals 1\.15\.0/);
  await page.locator('.react-flow__pane').click({ position: { x: 20, y: 20 } });
  await shoot('graph');
  await page.emulateMedia({ colorScheme: 'dark' });
  await click('radio', 'Graph');
  await click('button', /^pixmap 3/);
  await shoot('graph-dark');

  await page.emulateMedia({ colorScheme: 'light' });
  await sandbox.haftOk(game, ['patch', 'ember', 'ember.Sprite']);
  const patched = 'patches/ember/ember/Sprite.hx';
  writeFiles(game, { [patched]: read(game, patched).replace('< 16', '< 16 && Math.abs(y - other.y) < 16') });
  await click('tab', 'Libraries');
  await click('button', 'ember');
  await click('button', 'Show the diff');
  await shoot('patch');
  await click('button', 'Close');

  await sandbox.mirror.publish(smallUtest);
  await sandbox.haftOk(sandbox.home, ['init', 'projects/word-kit', '--template', 'library', '--haxe', '4.3.6']);
  const kit = join(sandbox.home, 'projects', 'word-kit');
  const suite = 'tests/WordsTest.hx';
  writeFiles(kit, { [suite]: read(kit, suite).replace('same([],', 'same(#if js ["js"] #else [] #end,') });
  await chooseFolder(kit, () => runCommand(page, 'Open folder'));
  await page.getByRole('navigation').getByText('word-kit').waitFor();
  await click('tab', 'Tests');
  await page.getByLabel('Targets').fill('interp, neko, js');
  await page.getByLabel('Haxe versions').fill('4.2.5, 4.3.6');
  await click('button', 'Run the tests');
  await page.getByText('4 passed, 2 failed').waitFor();
  await shoot('tests');

  await chooseFolder(jam, () => runCommand(page, 'Open folder'));
  await click('tab', 'Overview');
  await click('button', 'Make it build');
  await page.getByText('2 attempts').click();
  await shoot('revive');
  await page.keyboard.press('Escape');

  const configurations = { client: { file: 'client/build.hxml' }, server: { file: 'server/build.hxml' } };
  const chat = sandbox.project({ ...clientAndServer, 'haft.json': haftJson(configurations) }, join('projects', 'chat'));
  await chooseFolder(chat, () => runCommand(page, 'Open folder'));
  await page.getByRole('combobox', { name: 'File to compile' }).click();
  await page.getByRole('option', { name: 'All parts' }).click();
  await click('button', 'Run');
  await click('button', 'succeeded server');
  await page.getByLabel('Program input').fill('hello');
  await page.keyboard.press('Enter');
  await page.getByRole('combobox', { name: 'File to compile' }).click();
  await shoot('parts');
} finally {
  await close();
  await sandbox.dispose();
}
