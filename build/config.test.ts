import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config';
import { DebugLogger } from 'builder-util';
import { expect, test } from 'vitest';
import { checkout, distFolder } from '../e2e/support/places';
import config from './electron-builder.json';
import { builtLauncher, sourceDigest } from './launcher';

const validate = (value: object) => validateConfiguration(structuredClone(value), new DebugLogger(false));

test("the configuration fits electron-builder's schema, which does refuse a wrong one", async () => {
  await expect(validate(config)).resolves.toBeUndefined();
  await expect(validate({ ...config, nsis: { oneKlick: false } })).rejects.toThrow(/nsis/);
});

test('the Windows launcher was built from its present source', () => {
  expect(readFileSync(builtLauncher).includes(sourceDigest()), 'Run `npm run build:launcher`.').toBe(true);
});

test('the icon is large enough for macOS', () => {
  expect(readFileSync(join(checkout, 'build', 'icon.png')).readUInt32BE(16)).toBeGreaterThanOrEqual(512);
});

test('the preload uses nothing that a sandboxed preload lacks in Electron 45', () => {
  const preload = readFileSync(join(distFolder, 'preload.cjs'), 'utf8');
  expect(new Set(preload.match(/require\([^)]*\)/g))).toEqual(new Set(['require("electron")']));
  expect(preload).not.toMatch(/\b(Buffer|setImmediate)\b/);
});

test("the shims' bundle loads no network code, no parser of commands and no schemas", () => {
  const bundle = readFileSync(join(distFolder, 'quick.cjs'), 'utf8');
  // Only a migration needs crypto, which is loaded at that first call.
  expect(bundle.match(/(?<!=>\s*)require\("node:crypto"\)/g)).toBeNull();
  expect(bundle.match(/require\("(node:)?(https?|tls|zlib)"\)|commander\.|\$ZodError/g)).toBeNull();
});

test('the notices cover what is bundled for Node and for the window, fonts included', () => {
  const notices = readFileSync(join(distFolder, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['tar', 'yauzl', 'react', '@fontsource-variable/inter']) {
    const { version } = createRequire(import.meta.url)(join(checkout, 'node_modules', name, 'package.json'));
    expect(notices).toContain(`\n${name} ${version} (`);
  }
  expect(notices).not.toContain('\nvitest ');
});
