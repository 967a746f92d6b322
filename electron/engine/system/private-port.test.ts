import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, onTestFinished } from 'vitest';
import { test } from '../../../e2e/support/test';
import { isListedForUser, listenPrivately } from './private-port';

const row = (owner: number, inode: number, remote = '0100007F:1ADE') =>
  `   3: 0100007F:C350 ${remote} 01 00000000:00000000 00:00000000 00000000  ${owner}        0 ${inode} 1 0 20 4 30 10 -1`;

test.for([
  ['its own', row(1000, 77), true],
  ["root's", row(0, 77), true],
  ['an IPv6 socket of its own', row(1000, 77, '0000000000000000FFFF00000100007F:1ADE'), true],
  ["another user's", row(1001, 77), false],
  ['one that was closed at once', row(0, 0), false],
  ['one to another port', row(1000, 77, '0100007F:0050'), false],
] as const)('a client counts as the user: %s', ([, table, isOwn]) => {
  expect(isListedForUser(table, 1000, 50_000, 6878)).toBe(isOwn);
});

test('a port hears its own user, and no other', async ({ sandbox }) => {
  const heard: string[] = [];
  const { port, close } = await listenPrivately(sandbox.host(), {}, (socket) =>
    socket.once('data', (text) => socket.end(String(heard.push(String(text))))),
  );
  onTestFinished(close);
  const say = (word: string, then: string, uid?: number) => {
    const code = `const s = require('net').connect(${port}, '127.0.0.1').on('error', () => {}); s.write('${word}', () => ${then})`;
    return promisify(execFile)(process.execPath, ['-e', code], { uid, cwd: '/' });
  };
  // Only root can start a process as someone else.
  if (process.getuid?.() === 0)
    for (const then of ['s.resume()', 'process.exit()']) await say('stranger', then, 65_534);
  await say('owner', 's.resume()');
  expect(heard).toEqual(['owner']);
});
