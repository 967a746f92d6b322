import { join } from 'node:path';
import { defineConfig } from '@playwright/test';
import usual from '../../playwright.config';
import { checkout } from '../support/places';
import type { WindowOptions } from '../support/window';

const folder = process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`;

export default defineConfig<WindowOptions>({
  ...usual,
  testDir: '..',
  outputDir: join(checkout, 'test-results', 'packages'),
  projects: [
    { name: 'npm', testMatch: 'npm-install.spec.ts', timeout: 900_000 },
    { name: 'app', grep: /@packaged/, use: { executable: join(checkout, 'release', folder, 'haft-desktop') } },
  ],
});
