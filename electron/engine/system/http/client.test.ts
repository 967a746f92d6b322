import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { redirect } from '../../../../e2e/mirror/reply';
import { writeFiles } from '../../../../e2e/support/files';
import type { Sandbox } from '../../../../e2e/support/sandbox';
import { test } from '../../../../e2e/support/test';
import { redirectTarget, throughMirror } from './mirror';
import { proxyFor } from './proxy';

const body = Buffer.from(Array.from({ length: 1000 }, (_, index) => index % 251));

async function download(
  sandbox: Sandbox,
  { context = sandbox.context(), signal = new AbortController().signal, steps = [] as string[] } = {},
) {
  const file = join(sandbox.root, 'file');
  await context.http.download(sandbox.mirror.serve('example.com/file', body), file, {
    signal,
    step: (name) => steps.push(name),
    bytes: () => undefined,
  });
  return readFileSync(file);
}

test('a body that is cut off twice is resumed', async ({ sandbox }) => {
  sandbox.mirror.intercept('file', (usual) => ({ ...usual, breakAt: { bytes: 400, by: 'closing' } }), 2);
  expect(await download(sandbox)).toEqual(body);
  expect(sandbox.mirror.requests.map(({ headers }) => headers.range)).toEqual([undefined, 'bytes=400-', 'bytes=800-']);
});

test('a server that will not resume is read from the start', async ({ sandbox }) => {
  sandbox.mirror.intercept('file', (usual) => ({ ...usual, breakAt: { bytes: 400, by: 'closing' } }), 1);
  sandbox.mirror.intercept('file', () => ({ body }));
  expect(await download(sandbox)).toEqual(body);
});

test('a reset, a 5xx and a 429 are tried again, the last after its Retry-After', async ({ sandbox }) => {
  for (const reply of [
    { breakAt: { bytes: 0, by: 'closing' as const } },
    { status: 503 },
    { status: 429, headers: { 'retry-after': '1' } },
  ])
    sandbox.mirror.intercept('file', () => reply, 1);
  const steps: string[] = [];
  expect(await download(sandbox, { steps })).toEqual(body);
  expect(steps).toEqual(['Connecting', 'Trying again', 'Trying again', 'Rate limited for 1 s', 'Downloading']);
});

test('a 404 is not tried again', async ({ sandbox }) => {
  await expect(sandbox.context().http.text('https://example.com/none')).rejects.toMatchObject({ code: 'not-found' });
  expect(sandbox.mirror.requests).toHaveLength(1);
});

test.for([0, 400])('silence after %i bytes times out, after a limited number of tries', async (bytes, { sandbox }) => {
  sandbox.mirror.intercept('file', () => ({ body, breakAt: { bytes, by: 'stalling' } }));
  const steps: string[] = [];
  const context = sandbox.context({}, { timing: { stallMilliseconds: 150, backoffMilliseconds: [1, 1] } });
  await expect(download(sandbox, { context, steps })).rejects.toThrow('sent nothing for 0.15 s');
  expect(steps.filter((step) => step === 'Trying again')).toHaveLength(2);
});

test('Cancel ends a request that gets no answer', async ({ sandbox }) => {
  const controller = new AbortController();
  sandbox.mirror.intercept('file', () => {
    controller.abort();
    return { breakAt: { bytes: 0, by: 'stalling' } };
  });
  await expect(download(sandbox, { signal: controller.signal })).rejects.toMatchObject({ code: 'cancelled' });
});

test('redirects are followed, relative ones too, and credentials stay with their host', async ({ sandbox }) => {
  writeFiles(sandbox.haftHome, { 'settings.json': '{"sendTokensToMirror": true}' });
  const hops = {
    'example.com/a/start': 'next',
    'example.com/a/next': '/top',
    'example.com/top': sandbox.mirror.serve('other.example/end', 'done'),
  };
  for (const [from, to] of Object.entries(hops)) sandbox.mirror.intercept(from, () => redirect(to));
  expect(await sandbox.context().http.text('https://me:secret@example.com/a/start')).toBe('done');
  expect(sandbox.mirror.requests.map(({ headers }) => headers.authorization !== undefined)).toEqual([
    true,
    true,
    true,
    false,
  ]);

  sandbox.mirror.intercept('loop', () => redirect('loop'));
  await expect(sandbox.context().http.text('https://example.com/loop')).rejects.toMatchObject({
    code: 'redirect-loop',
  });
  sandbox.mirror.intercept('local', () => redirect('file:///nowhere'));
  await expect(sandbox.context().http.text('https://example.com/local')).rejects.toMatchObject({ code: 'bad-address' });
});

test('the mirror gets every address but loopback ones', () => {
  const mirror = 'http://mirror.example/pre/';
  expect(throughMirror(new URL('https://haxe.org/a?b'), mirror)).toBe('http://mirror.example/pre/haxe.org/a?b');
  expect(throughMirror(new URL('http://127.0.0.1:81/a'), mirror)).toBe('http://127.0.0.1:81/a');
  expect(redirectTarget('/pre/haxe.org/a/', new URL('https://haxe.org/a'), mirror).href).toBe('https://haxe.org/a/');
});

test.for([
  [{ https_proxy: 'lower:1', HTTPS_PROXY: 'upper:1' }, 'http://lower:1'],
  [{ HTTP_PROXY: 'plain:1' }, undefined],
  [{ ALL_PROXY: 'all:1', NO_PROXY: 'axe.org,haxe.org:80' }, 'http://all:1'],
  [{ ALL_PROXY: 'all:1', no_proxy: '.haxe.org' }, undefined],
  [{ ALL_PROXY: 'all:1', NO_PROXY: '*' }, undefined],
] as const)('the variables %j choose the proxy %s', ([env, proxy]) => {
  expect(proxyFor(env, new URL('https://lib.haxe.org/'))).toBe(proxy);
});
