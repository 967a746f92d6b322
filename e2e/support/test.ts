import { existsSync } from 'node:fs';
import { test as base } from 'vitest';
import { corpusFolder } from './places';
import { Sandbox } from './sandbox';

/** Vitest's `test`, with a fresh `sandbox`. */
export const test = base.extend<{ sandbox: Sandbox }>({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads this pattern to find a fixture's needs
  sandbox: async ({}, use) => {
    const sandbox = await Sandbox.create();
    await use(sandbox);
    await sandbox.dispose();
  },
});

export const hasCorpus = existsSync(corpusFolder);

export const isLinux64 = process.platform === 'linux' && process.arch === 'x64';
export const isWindows = process.platform === 'win32';
