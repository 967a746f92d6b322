import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { read, writeFiles } from '../../../e2e/support/files';
import { isWindows, test } from '../../../e2e/support/test';

test('damaged settings are set aside, not overwritten', async ({ sandbox }) => {
  writeFiles(sandbox.haftHome, { 'settings.json': '{"projects": ["/mine"' });
  const { settings, events } = sandbox.context();
  const warnings: string[] = [];
  events.on('warning', ({ code }) => warnings.push(code));
  expect((await settings.update(() => ({ theme: 'dark' }))).theme).toBe('dark');
  const kept = readdirSync(sandbox.haftHome).filter((name) => name.includes('damaged'));
  expect([warnings, kept.map((name) => read(sandbox.haftHome, name))]).toEqual([
    ['settings-damaged'],
    ['{"projects": ["/mine"'],
  ]);
});

test('writers do not lose each other’s changes or unknown keys, and a newer format is left alone', async ({
  sandbox,
}) => {
  writeFiles(sandbox.haftHome, { 'settings.json': '{"format": 1, "later": true}' });
  await Promise.all(
    ['a', 'b', 'c'].map((name) =>
      sandbox.context().settings.update(({ layout }) => ({ layout: { ...layout, [name]: 1 } })),
    ),
  );
  expect(JSON.parse(read(sandbox.haftHome, 'settings.json'))).toEqual({
    format: 1,
    later: true,
    layout: { a: 1, b: 1, c: 1 },
  });
  writeFiles(sandbox.haftHome, { 'settings.json': '{"format": 2}' });
  await expect(sandbox.context().settings.update(() => ({}))).rejects.toMatchObject({ code: 'settings-too-new' });
});

test("a token is sealed by the system's storage where there is one, and is never sent in the clear", async ({
  sandbox,
}) => {
  const vault = { seal: (secret: string) => btoa(secret), unseal: (sealed: string) => atob(sealed) };
  const [inApp, onCommandLine] = [sandbox.context({ vault }).tokens, sandbox.context().tokens];
  await inApp.store('https://GitHub.com/', 'first-secret');
  await onCommandLine.store('lab.example.com', 'second-secret');
  const file = join(sandbox.haftHome, 'tokens.json');
  expect(read(file)).not.toContain('first-secret');
  if (!isWindows) expect(statSync(file).mode & 0o077).toBe(0);
  const addresses = [
    'https://api.github.com/x',
    'https://lab.example.com/x',
    'http://lab.example.com/x',
    'https://codeload.github.com/x',
    'https://lab.example.com.example/',
  ];
  expect(addresses.map((address) => [...inApp.credentials(new URL(address))][0]?.authorization)).toEqual([
    'Bearer first-secret',
    'Bearer second-secret',
    undefined,
    undefined,
    undefined,
  ]);
  await inApp.store('github.com', '');
  expect(inApp.list()).toEqual([{ host: 'lab.example.com', keptIn: 'file' }]);
});
