import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { type AddressInfo, connect, type Server } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { zipOf } from '../mirror/archives';
import { read, readTree } from '../support/files';
import { appFiles, libraryFiles } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const zip = () => zipOf(libraryFiles({ name: 'a', version: '1.0.0' }));

async function listen(server: Server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** An HTTPS server with a certificate authority of its own. */
async function secureServer({ root }: Sandbox) {
  const [key, authority] = [join(root, 'key.pem'), join(root, 'authority.pem')];
  const subject = ['-subj', '/CN=Test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync(
    'openssl',
    ['req', '-x509', '-newkey', 'rsa:2048', '-nodes', '-days', '2', '-keyout', key, '-out', authority, ...subject],
    { stdio: 'ignore' },
  );
  const body = await zip();
  const port = await listen(
    createSecureServer({ key: read(key), cert: read(authority) }, (_, response) => response.end(body)),
  );
  return { port, authority, url: `https://127.0.0.1:${port}/a.zip` };
}

test('an archive is known by its first bytes', async ({ sandbox }) => {
  const project = sandbox.project(appFiles('4.3.6'));
  await sandbox.haftOk(project, [
    'add',
    sandbox.mirror.serve('example.com/download', await zip(), { 'content-type': 'text/plain' }),
  ]);
  expect(read(sandbox.cache, 'a/1.0.0/https___example.com_download/src/A.hx')).toContain('class A');
});

test('a web page is named as such, and nothing is kept', async ({ sandbox }) => {
  const project = sandbox.project(appFiles('4.3.6'));
  const before = readTree(project);
  const result = await sandbox.haft(project, ['add', sandbox.mirror.serve('example.com/page', '<html>hi</html>')]);
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('https://example.com/page is a web page, not an archive'),
  });
  expect([readTree(project), readTree(sandbox.cache)]).toEqual([before, {}]);
});

test('a download that always breaks off names the cause and leaves no entry', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'a', version: '1.0.0' });
  sandbox.mirror.intercept('haxelib-files', (usual) => ({ ...usual, breakAt: { bytes: 40, by: 'closing' } }));
  const result = await sandbox.haft(sandbox.project(appFiles('4.3.6')), ['add', 'a']);
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /Could not download a 1\.0\.0: The connection to https:\/\/lib\.haxe\.org\/.* broke off/,
    ),
  });
  expect(readdirSync(sandbox.cache)).toEqual(['.haft']);
});

test('an unknown authority is refused until it is configured, and checking cannot be turned off', async ({
  sandbox,
}) => {
  const { url, authority } = await secureServer(sandbox);
  const project = sandbox.project(appFiles('4.3.6'));
  const refused = await sandbox.haft(project, ['add', url], { env: { NODE_TLS_REJECT_UNAUTHORIZED: '0' } });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringMatching(/is not trusted.*\n.*NODE_EXTRA_CA_CERTS/) });
  expect((await sandbox.haftOk(project, ['add', url], { env: { NODE_EXTRA_CA_CERTS: authority } })).stdout).toContain(
    '+ a',
  );
});

test('the proxy variables are honoured, with CONNECT, a login and exclusions', async ({ sandbox }) => {
  const { url, port, authority } = await secureServer(sandbox);
  const tunnels: string[] = [];
  const proxy = createServer().on('connect', (request, client) => {
    tunnels.push(`${request.url} ${Buffer.from(request.headers['proxy-authorization']?.slice(6) ?? '', 'base64')}`);
    const upstream = connect(port, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
    for (const socket of [client, upstream]) socket.on('error', () => undefined);
    client.pipe(upstream).pipe(client);
  });
  const env = { NODE_EXTRA_CA_CERTS: authority, HTTPS_PROXY: `http://me:s%40cret@127.0.0.1:${await listen(proxy)}` };
  const project = sandbox.project(appFiles('4.3.6'));
  await sandbox.haftOk(project, ['add', `${url}?direct`], { env: { ...env, NO_PROXY: 'example.com, 127.0.0.1' } });
  expect(tunnels).toEqual([]);
  await sandbox.haftOk(project, ['add', url], { env });
  expect(tunnels).toEqual([`127.0.0.1:${port} me:s@cret`]);
});
