import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { symlinkSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { frame, framesOf } from '../../electron/engine/server/frames';
import { read, writeFiles } from '../support/files';
import { haftScript } from '../support/places';
import { appFiles, haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { cachedLibrary } from '../support/shims';
import { test } from '../support/test';

type Ask = (request: string) => Promise<string>;

const source = mainClass('A.describe();');

function setUp(sandbox: Sandbox): string {
  sandbox.installHaxe('4.2.5', '4.3.6');
  return sandbox.project({ ...appFiles('4.3.6'), 'src/Main.hx': source, ...cachedLibrary(sandbox, { name: 'a' }) });
}

function framed(requests: Writable, replies: Readable): Ask {
  const frames = framesOf(replies.iterator({ destroyOnReturn: false }));
  return async (request) => {
    requests.write(frame(Buffer.from(request)));
    return String((await frames.next()).value);
  };
}

async function listen() {
  const listener = createServer().listen(0, '127.0.0.1');
  await once(listener, 'listening');
  return { listener, port: (listener.address() as AddressInfo).port };
}

async function expectAnswers(project: string, ask: Ask): Promise<void> {
  const file = join(project, 'src/Main.hx');
  const offset = source.indexOf('describe');
  const params = { file, offset, wasAutoTriggered: true };
  const completion = JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'display/completion', params });
  const reply = JSON.parse(await ask(`--cwd\n${project}\n-cp src\n-lib a\n--display\n${completion}`));
  expect(reply.result.result.items).toMatchObject([{ args: { field: { name: 'describe' } } }]);

  const unsaved = 'class Main { static function main() { "é".';
  const old = `-cp src\n-lib a\n-D display-stdin\n--display ${file}@${unsaved.length}\n\x01${unsaved}`;
  expect(await ask(old)).toContain('n="charAt"');

  const missing = await ask('-lib ghost');
  expect(missing).toContain('-lib ghost is missing');
  expect(missing).toContain('\x02');

  expect(await ask('--version')).toContain('4.3.6');
  writeFiles(project, { '.haxerc': haxerc('4.2.5') });
  expect(await ask('--version')).toContain('4.2.5');
  expect(await ask('--haxe-version 4.3.6\n--version')).toContain('4.3.6');
}

test('--wait stdio answers display requests, and ends with its input', async ({ sandbox }) => {
  const project = setUp(sandbox);
  // The sandbox would decode the replies as text.
  const child = spawn(process.execPath, [haftScript, 'haxe', '--wait', 'stdio'], { cwd: project, env: sandbox.env });
  const exited = once(child, 'exit');
  await expectAnswers(project, framed(child.stdin, child.stderr)).finally(() => child.stdin.end());
  expect(await exited).toEqual([0, null]);
});

test('--server-connect resolves libraries in each request', async ({ sandbox }) => {
  const project = setUp(sandbox);
  const { listener, port } = await listen();
  const { finished } = sandbox.startHaft(project, ['haxe', '--server-connect', `127.0.0.1:${port}`]);
  const [socket] = (await once(listener, 'connection')) as [Socket];
  await expectAnswers(project, framed(socket, socket));
  socket.destroy();
  listener.close();
  expect((await finished).code).toBe(0);
});

test('--wait PORT answers display requests and builds through --connect', async ({ sandbox }) => {
  const project = setUp(sandbox);
  const { listener, port } = await listen();
  expect((await sandbox.haft(project, ['haxe', '--wait', String(port)])).stderr).toContain("Couldn't wait on");
  await once(listener.close(), 'close');
  sandbox.startHaft(project, ['haxe', '--wait', String(port)]);
  const ask: Ask = (request) => {
    const socket = connect(port, '127.0.0.1');
    socket.write(`${request}\0`);
    return text(socket);
  };
  await expect.poll(() => ask('--version').catch(String)).toContain('4.3.6');
  await expectAnswers(project, ask);

  writeFiles(project, { 'two.hxml': '-cp src\n-lib a\n-main Main\n--each\n-js one.js\n--next\n-js two.js' });
  await sandbox.haftOk(project, ['haxe', '--connect', String(port), 'two.hxml']);
  for (const output of ['one.js', 'two.js']) expect(read(project, output)).toContain('a 1.0.0');
  writeFiles(project, { 'src/Broken.hx': 'class Broken { nonsense }' });
  const failed = await sandbox.haft(project, ['haxe', '--connect', String(port), '-cp', 'src', 'Broken']);
  expect(failed).toMatchObject({ code: 1, stderr: expect.stringContaining('Broken.hx:1') });

  expect(await ask('POST / HTTP/1.1\r\n\r\n--version')).toBe('');
});

test('it listens on loopback only', async ({ sandbox }) => {
  const { code, stderr } = await sandbox.haft(setUp(sandbox), ['haxe', '--wait', '0.0.0.0:6000']);
  expect(code).toBe(1);
  expect(stderr).toContain('does not listen on 0.0.0.0');
});

test('a compiler too old to dial in is reached through its pipes', async ({ sandbox }) => {
  const project = writeFiles(setUp(sandbox), { '.haxerc': haxerc('3.4.7') });
  symlinkSync(join(sandbox.haxeRoot, 'versions/4.2.5'), join(sandbox.haxeRoot, 'versions/3.4.7'), 'junction');
  const request = frame(Buffer.from('-lib a\n-cp src\n--display src/Main.hx@0@diagnostics'));
  const { status, stderr } = spawnSync(process.execPath, [haftScript, 'haxe', '--wait', 'stdio'], {
    cwd: project,
    env: sandbox.env,
    input: request,
  });
  expect([status, stderr]).toEqual([0, frame(Buffer.from('[]'))]);
});
