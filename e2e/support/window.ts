import { test as base, expect, type Page } from '@playwright/test';
import { type Face, type HaftWindow, launchWindow } from './launch';
import { Sandbox } from './sandbox';

export interface WindowOptions {
  face: Face;
  executable: string | undefined;
}

interface Fixtures {
  sandbox: Sandbox;
  /** Opens the window, on a project if one is given. An uncaught error in its page fails the test. */
  launch(folder?: string): Promise<HaftWindow>;
}

export const test = base.extend<WindowOptions & Fixtures>({
  face: ['electron', { option: true }],
  executable: [undefined, { option: true }],
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads this pattern to find a fixture's needs
  sandbox: async ({}, use) => {
    const sandbox = await Sandbox.create();
    await use(sandbox);
    await sandbox.dispose();
  },
  launch: async ({ sandbox, face, executable }, use, info) => {
    const windows: HaftWindow[] = [];
    await use(async (folder) => {
      const window = await launchWindow(sandbox, { face, folder, executable });
      window.page.setDefaultTimeout(30_000);
      windows.push(window);
      return window;
    });
    for (const window of windows) {
      if (info.status !== info.expectedStatus)
        await window.page.screenshot({ path: info.outputPath('failure.png') }).catch(() => undefined);
      await window.close();
    }
    expect(windows.flatMap(({ errors }) => errors)).toEqual([]);
  },
});

export { expect };

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const buildLog = (page: Page) => page.getByRole('log', { name: 'Build log' });
export const showTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

export async function pickVersion(page: Page, version: string): Promise<void> {
  await page.getByRole('combobox', { name: 'Haxe version' }).click();
  await page.getByRole('option', { name: version }).click();
}

export const projectRows = (page: Page) => page.getByRole('navigation', { name: 'Projects' }).getByRole('listitem');

export async function applyPlan(page: Page): Promise<void> {
  await button(page, 'Apply').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
}

export async function runCommand(page: Page, words: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('combobox', { name: 'Find a command' }).fill(words);
  await expect(page.getByRole('option')).toHaveCount(1);
  await page.keyboard.press('Enter');
}
