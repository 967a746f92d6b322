import { join } from 'node:path';
import { obtainToolchains } from '../setup/toolchains';
import { launchWindow } from '../support/launch';
import { checkout } from '../support/places';
import { Sandbox } from '../support/sandbox';
import { createSample } from './sample';

await obtainToolchains();
const sandbox = await Sandbox.create();
const { game } = await createSample(sandbox);
const { page, resize, close } = await launchWindow(sandbox, { face: 'electron', folder: game });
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
  await click('tab', 'Libraries');
  await click('button', 'Check for updates');
  await click('button', 'ember');
  await page.keyboard.press('ControlOrMeta+j');
  await shoot('libraries');
  await click('tab', 'Graph');
  await click('radio', 'Changes');
  await click('button', /^signals 1\.15\.0/);
  await page.locator('.react-flow__pane').click({ position: { x: 20, y: 20 } });
  await shoot('graph');
  await page.emulateMedia({ colorScheme: 'dark' });
  await click('radio', 'Graph');
  await click('button', /^pixmap 3/);
  await shoot('graph-dark');
} finally {
  await close();
  await sandbox.dispose();
}
