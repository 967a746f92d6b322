import { defineConfig } from '@playwright/test';
import { testElectron } from './e2e/support/places';
import type { WindowOptions } from './e2e/support/window';

const hasElectron = (process.env.HAFT_TEST_WINDOW ?? (testElectron ? 'electron' : 'chromium')) === 'electron';

export default defineConfig<WindowOptions>({
  testDir: 'e2e/window',
  testMatch: '*.spec.ts',
  timeout: 120_000,
  expect: { timeout: 30_000 },
  workers: 1,
  forbidOnly: true,
  reporter: 'list',
  projects: [
    ...(hasElectron ? [{ name: 'electron', use: { face: 'electron' as const }, grepInvert: /@browser-only/ }] : []),
    // With Electron at hand, a browser runs only the specs that say something about browser mode.
    { name: 'browser', use: { face: 'browser' }, grep: hasElectron ? /@browser/ : undefined },
  ],
});
