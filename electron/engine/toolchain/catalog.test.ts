import { cpSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { unpackedFolder } from '../../../e2e/setup/toolchains';
import { writeFiles } from '../../../e2e/support/files';
import { test } from '../../../e2e/support/test';
import { haxeCatalog } from './catalog';
import { releaseSuffix } from './platforms';

test('the catalog has channels, releases, previews, nightlies and the Haxe on PATH, but no shim', async ({
  sandbox,
}) => {
  sandbox.installHaxe('4.1.5');
  const own = join(sandbox.root, 'own');
  cpSync(join(unpackedFolder, 'haxe-4.2.5'), own, { recursive: true });
  const shims = writeFiles(join(sandbox.root, 'shims'), { haxe: '#!/usr/bin/env node' });
  const { choices, problem } = await haxeCatalog(
    sandbox.context({ env: { ...sandbox.env, PATH: [shims, own].join(delimiter) } }),
    true,
  );
  const labels = (group: string) => choices.filter((choice) => choice.group === group).map(({ label }) => label);
  expect(problem).toBeUndefined();
  expect(['alias', 'preview', 'nightly', 'local'].map(labels)).toEqual([
    ['stable', 'latest'],
    ['5.0.0-preview.1', '4.0.0-rc.5'],
    ['1a2b3c4', '9f8e7d6'],
    ['4.2.5 on PATH'],
  ]);
  expect(choices.filter(({ installed }) => installed).map(({ version }) => version)).toEqual(['4.1.5', own]);
});

test('offline, the catalog keeps the lists last seen; on ARM Linux a release says why it cannot be had', async ({
  sandbox,
}) => {
  const context = sandbox.context({ platform: 'linux', arch: 'arm64' });
  await haxeCatalog(context, true);
  await sandbox.mirror.stop();
  const { choices, problem } = await haxeCatalog(context, true);
  expect(problem?.message).toContain('Could not list the Haxe releases');
  expect(choices.find(({ version }) => version === '4.3.6')?.unavailable).toBe('No build for Linux on arm64');
  expect(choices.find(({ group }) => group === 'nightly')).not.toHaveProperty('unavailable');
});

test.for([
  ['win32', 'x64', '4.3.6', 'win64.zip'],
  ['win32', 'x64', '3.4.7', 'win.zip'],
  ['win32', 'arm64', '4.0.0-rc.5', 'win64.zip'],
  ['darwin', 'arm64', '4.1.5', 'osx.tar.gz'],
  ['linux', 'x64', '2.10.0', 'linux.tar.gz'],
  ['linux', 'arm64', '5.0.0-preview.1', undefined],
  ['linux', 'arm64', '5.0.0', 'linux-arm64.tar.gz'],
] as const)('%s on %s gets Haxe %s as %s', ([platform, arch, version, suffix]) => {
  expect(releaseSuffix({ platform, arch }, version)).toBe(suffix);
});
