import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import usual from '../../playwright.config';
import { checkout } from '../support/places';
import type { WindowOptions } from '../support/window';

// Where run.ts has unpacked the deb.
const executable = join(process.env.HAFT_TEST_DEB ?? '/', 'opt', 'Haft', 'haft-desktop');

export default defineConfig<WindowOptions>({
  ...usual,
  testDir: '..',
  outputDir: join(checkout, 'test-results', 'packages'),
  projects: [
    { name: 'npm', testMatch: 'npm-install.spec.ts', timeout: 900_000 },
    { name: 'app', grep: /@packaged/, use: { executable } },
  ],
});
