import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{electron,renderer,shared,build,e2e}/**/*.test.ts'],
    setupFiles: ['e2e/support/seed.ts'],
    // Many tests run real compilers.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
  },
});
