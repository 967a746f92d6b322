import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { built, wordApp } from '../support/builds';
import type { Files } from '../support/files';
import { read, writeFiles } from '../support/files';
import { clientAndServer, haftJson } from '../support/parts';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const project = (sandbox: Sandbox, files: Files) => {
  sandbox.installHaxe('4.3.6');
  return sandbox.project(files);
};

test('a configuration gives its defines, variables, folder and arguments to the build and the program', async ({
  sandbox,
}) => {
  const folder = project(sandbox, {
    '.haxerc': haxerc('4.3.6'),
    'make/app.hxml': '-main Main\n-neko app.n',
    'app/Main.hx': mainClass(
      'Sys.println([#if CHEATS "cheats", #end Sys.getEnv("LOG")].concat(Sys.args()).join("|"));',
    ),
    'haft.json': `\ufeff${haftJson({
      app: { file: 'make/app.hxml', cwd: 'app', defines: ['CHEATS'], arguments: ['a b'], env: { LOG: 'all' } },
      version: { command: 'haxe --version' },
    }).replaceAll('\n', '\r\n')}`,
  });
  expect((await sandbox.haftOk(folder, ['run', '--config', 'app', '--', 'c'])).stdout).toBe('cheats|all|a b|c\n');
  expect((await sandbox.haftOk(folder, ['build', '--config', 'version'])).stdout).toBe('4.3.6\n');
  await sandbox.haftOk(folder, ['mode', 'project', '--config', 'app']);
  expect((await sandbox.haftOk(folder, ['build'])).stderr).toMatch(/app: make\/app\.hxml.*CHEATS/);
  expect(await sandbox.haft(folder, ['build', '--config', 'ap'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('app?'),
  });
});

test('a mistake in haft.json is named with its place', async ({ sandbox }) => {
  const folder = project(sandbox, wordApp('4.3.6', { 'haft.json': haftJson({ web: { port: 'eighty' } }) }));
  const { code, stderr } = await sandbox.haft(folder, ['build', '--config', 'web']);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/haft\.json.*5.*port/s)]);
});

test("VS Code's configurations are taken over, and undo gives them back", async ({ sandbox }) => {
  const settings =
    '{ // mine\n"haxe.configurations": [{ "label": "loud", "args": ["build.hxml", "-D loud", "--debug"] }], }';
  const folder = project(sandbox, wordApp('4.3.6', { '.vscode/settings.json': settings }));
  await sandbox.haftOk(folder, ['configs', '--from-vscode']);
  expect(JSON.parse(read(folder, 'haft.json')).configurations).toEqual({
    loud: { file: 'build.hxml', debug: true, defines: ['loud'] },
  });
  await sandbox.haftOk(folder, ['undo']);
  expect(existsSync(join(folder, 'haft.json'))).toBe(false);
});

test('--all builds the default of each folder, where its paths hold, and no other file', async ({ sandbox }) => {
  const folder = project(sandbox, { ...clientAndServer, 'server/wipe.hxml': '--cmd rm -r src' });
  const { stderr } = await sandbox.haftOk(folder, ['build', '--all']);
  expect(stderr).toMatch(/\[client] Build succeeded/);
  for (const path of ['client/www/page.js', 'server/server.n', 'server/src'])
    expect(existsSync(join(folder, path))).toBe(true);
  writeFiles(folder, { 'server/src/Main.hx': 'oops' });
  expect((await sandbox.haft(folder, ['build', '--all'])).code).toBe(1);
});

test('a program that its build file runs is run once', async ({ sandbox }) => {
  const folder = project(sandbox, {
    '.haxerc': haxerc('4.3.6'),
    'build.hxml': '-main Main\n-neko a.n\n--cmd neko a.n',
    'Main.hx': mainClass('Sys.println("ran " + Sys.stdin().readLine());'),
  });
  expect((await sandbox.haftOk(folder, ['run'], { input: 'once\n' })).stdout).toBe('ran once\n');
});

test('the preview keeps its address, and sends chosen paths to the server', async ({ sandbox }) => {
  const server = createServer(({ url }, response) => response.end(`api ${url}`)).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const proxy = { '/api': `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
  const folder = project(sandbox, {
    ...clientAndServer,
    'haft.json': haftJson({ client: { file: 'client/build.hxml', proxy } }),
  });
  const addresses = new Set<string>();
  for (const _ of [1, 2]) {
    const run = sandbox.startHaft(folder, ['run', '--config', 'client']);
    await expect.poll(() => run.output.stderr, { timeout: 30_000 }).toContain('Preview at');
    const address = /Preview at (\S+)/.exec(run.output.stderr)?.[1] ?? '';
    addresses.add(address);
    expect(await (await fetch(`${address}api/scores?top=3`)).text()).toBe('api /api/scores?top=3');
    expect((await fetch(`${address}apiary`)).status).toBe(404);
    expect((await fetch(`${address}api`, { headers: { origin: 'http://elsewhere.example' } })).status).toBe(403);
    run.child.kill('SIGINT');
    await run.finished;
  }
  expect(addresses.size).toBe(1);
});

test("Clean deletes what the build wrote, and nothing of the user's", async ({ sandbox }) => {
  const folder = project(sandbox, clientAndServer);
  await sandbox.haftOk(folder, ['build', 'client/build.hxml']);
  await sandbox.haftOk(folder, ['build', '--clean', 'client/build.hxml']);
  expect(readdirSync(join(folder, 'client/www'))).toEqual(['index.html']);
});

test('Watch follows an edit of its configuration', async ({ sandbox }) => {
  const withDefine = (define: string) => ({ 'haft.json': haftJson({ a: { file: 'build.hxml', defines: [define] } }) });
  const folder = project(
    sandbox,
    wordApp('4.3.6', { ...withDefine('GOOD'), 'src/Main.hx': mainClass('#if BAD oops(); #end') }),
  );
  const watch = sandbox.startHaft(folder, ['watch', '--config', 'a']);
  expect(await built(watch, 1)).toContain('succeeded');
  writeFiles(folder, withDefine('BAD'));
  expect(await built(watch, 2)).toContain('failed');
});

test('parts with one output are built in turn, and are not run together', async ({ sandbox }) => {
  const folder = project(
    sandbox,
    wordApp('4.3.6', { 'haft.json': haftJson({ a: { file: 'build.hxml' }, b: { file: 'build.hxml' } }) }),
  );
  await sandbox.haftOk(folder, ['build', '--all']);
  expect(await sandbox.haft(folder, ['run', '--all'])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('a and b both write out.js'),
  });
});
