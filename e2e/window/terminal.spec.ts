import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { read, writeFiles } from '../support/files';
import { appFiles, mainClass, pinText } from '../support/samples';
import { cachedLibrary, cachedRoot, writeStubs } from '../support/shims';
import { buildLog, button, expect, runCommand, showTab, test } from '../support/window';

test('scripts and library commands run into the log, and can be answered and stopped @packaged', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const tool = { manifest: { main: 'Main' }, files: { 'src/Main.hx': mainClass('Sys.println("tool ran");') } };
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'scripts/Greet.hx': mainClass('Sys.println("hello " + Sys.args().join("|"));').replace('Main', 'Greet'),
    'scripts/Wait.hx': mainClass('Sys.println("waiting"); Sys.stdout().flush(); Sys.sleep(600);').replace(
      'Main',
      'Wait',
    ),
    'scripts/Ask.hx': mainClass(
      'Sys.print("sure? "); Sys.stdout().flush(); Sys.println("heard " + Sys.stdin().readLine());',
    ).replace('Main', 'Ask'),
    ...cachedLibrary(sandbox, { name: 'tool', ...tool }),
  });
  const { page } = await launch(project);
  await showTab(page, 'Scripts');
  await page.getByRole('textbox', { name: 'Arguments for Greet' }).fill('"a b" $HOME');
  await page.keyboard.press('Enter');
  await expect(buildLog(page)).toContainText('hello a b|$HOME');
  await expect(buildLog(page)).toContainText('Greet finished');
  await button(page, 'Run tool').click();
  await expect(buildLog(page)).toContainText(/tool ran.*tool finished/);
  await button(page, 'Run Ask').click();
  await expect(buildLog(page)).toContainText('sure?');
  await page.getByLabel('Program input').fill('yes');
  await page.keyboard.press('Enter');
  await expect(buildLog(page)).toContainText(/sure\? yes.*heard yes.*Ask finished/);
  await button(page, 'Run Wait').click();
  await expect(buildLog(page)).toContainText('waiting');
  await button(page, 'Stop Wait').click();
  await expect(buildLog(page)).toContainText('Wait was stopped');
});

test("Open terminal here starts it in the project, with the project's toolchain", async ({ sandbox, launch }) => {
  test.skip(process.platform !== 'linux', 'Only on Linux can another terminal be named');
  sandbox.installHaxe('4.2.5');
  const project = sandbox.project({ ...appFiles('4.2.5'), seen: '' });
  sandbox.env.TERMINAL = join(writeStubs(join(sandbox.root, 'bin'), { terminal: 'haxe --version > seen' }), 'terminal');
  const { page } = await launch(project);
  await runCommand(page, 'Show Scripts');
  await button(page, 'Open terminal here').click();
  await expect.poll(() => read(project, 'seen')).toBe('4.2.5\n');
});

test('the Health page repairs the cache, and installs the shims after asking', async ({ sandbox, launch }) => {
  test.skip(process.platform === 'win32', "It would change the real user's PATH");
  sandbox.installHaxe('4.3.6');
  await sandbox.mirror.publish({ name: 'aaa', version: '1.0.0' });
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxe_libraries/aaa.hxml': pinText('aaa', '1.0.0') });
  await sandbox.haftOk(project, ['download']);
  writeFiles(cachedRoot(sandbox, 'aaa'), { 'src/Aaa.hx': null });
  const bin = writeFiles(join(sandbox.home, '.local/bin'), { neko: 'theirs' });
  const { page } = await launch(project);
  await button(page, 'Health').click();
  const cache = page.getByRole('region', { name: 'Cache' });
  await expect(cache).toContainText('src/Aaa.hx changed or went missing');
  await cache.getByRole('button', { name: 'Repair' }).click();
  await expect(cache).toContainText('1 library checked');

  await button(page, 'Install shims').click();
  await expect(page.getByRole('dialog')).toContainText(join(bin, 'neko'));
  expect(existsSync(join(bin, 'haxe'))).toBe(false);
  await button(page, 'Set aside and install').click();
  await expect(button(page, 'Remove shims')).toBeVisible();
  expect((await sandbox.run(join(bin, 'haxe'), ['--version'], { cwd: project })).stdout).toBe('4.3.6\n');
  await button(page, 'Remove shims').click();
  await expect(button(page, 'Install shims')).toBeVisible();
  expect([existsSync(join(bin, 'haxe')), read(bin, 'neko')]).toEqual([false, 'theirs']);
});

test("git is told of the system's proxy", async ({ sandbox, launch, face }) => {
  test.skip(face !== 'electron' || process.platform !== 'linux', 'It needs Chromium and a stand-in terminal');
  const project = sandbox.project({ ...appFiles('4.2.5'), seen: '' });
  const terminal = 'git config --get-urlmatch http.proxy https://github.com/o/r > seen';
  sandbox.env.TERMINAL = join(writeStubs(join(sandbox.root, 'bin'), { terminal }), 'terminal');
  // Chromium's own way to be given a proxy script, which git knows nothing of.
  sandbox.env.auto_proxy = `data:application/x-javascript-config;base64,${btoa('function FindProxyForURL() { return "PROXY 127.0.0.1:9"; }')}`;
  const { page } = await launch(project);
  await runCommand(page, 'Show Scripts');
  await button(page, 'Open terminal here').click();
  await expect.poll(() => read(project, 'seen')).toBe('http://127.0.0.1:9\n');
});
