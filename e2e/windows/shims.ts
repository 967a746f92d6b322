import { appendFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { expect } from 'vitest';
import { checkout } from '../support/places';
import { isWindows } from '../support/test';
import { test, toolFiles, type WindowsUser } from './machine/user';

const shimsOf = (user: WindowsUser) => readdirSync(user.local(user.shims)).sort();

/** Makes the `haft` shim start this script. */
async function standInForHaft(user: WindowsUser, script: string): Promise<void> {
  await user.haftOk(['shims', 'install']);
  user.write({ 'stand-in.cjs': script });
  const settings = user.read(`${user.shims}\\haft.shim`).replace(user.script, `${user.project}\\stand-in.cjs`);
  user.write({ 'haft.shim': settings }, user.shims);
}

export function shimScenarios(): void {
  test('a program finds haxe without a shell, and a batch file goes on after it', async ({ user }) => {
    await user.haftOk(['shims', 'install']);
    expect((await user.run('haxe', ['--version'])).stdout.trim()).toBe('4.3.6');
    user.write({ 'make.bat': '@echo off\r\nhaxe --version\r\necho second line\r\n' });
    expect((await user.run('make.bat', [], { shell: true })).stdout).toMatch(/4\.3\.6\s+second line/);
  });

  test('arguments, streams and the exit code pass through untouched', async ({ user }) => {
    const script = `console.log(JSON.stringify(process.argv.slice(2)));
      process.stdin.pipe(process.stderr);
      process.exitCode = 0xc0000005 | 0;`;
    await standInForHaft(user, script);
    const args = ['', 'a b', '"', 'ends\\', '\\"', '%OS%', '^&|<>', '*', 'ö游戏', 'two\nlines'];
    const result = await user.run('haft', args, { input: 'typed é' });
    expect(result).toEqual({ code: 0xc0000005, stdout: `${JSON.stringify(args)}\n`, stderr: 'typed é' });
  });

  test('a shim finds another Node, and says so when Haft has gone', async ({ user }) => {
    await standInForHaft(user, 'console.log("ran")');
    const settings = user.read(`${user.shims}\\haft.shim`);
    user.write({ 'haft.shim': settings.replace(user.machine.node, 'C:\\gone\\node.exe') }, user.shims);
    expect((await user.run('haft', [])).stdout).toBe('ran\n');
    user.write({ 'stand-in.cjs': null });
    const gone = await user.run('haft', []);
    expect(gone.code).toBe(127);
    expect(gone.stderr).toContain(`${user.project}\\stand-in.cjs, which has moved or gone`);
    user.write({ 'haft.shim': null }, user.shims);
    expect((await user.run('haft', [])).stderr).toContain('cannot read');
  });

  test("the packaged app's command runs its script on the app, with no Node on Path", async ({ user, machine }) => {
    const script = 'console.log(process.execPath, process.env.ELECTRON_RUN_AS_NODE, process.argv[2])';
    const files = {
      'resources/bin/haft.exe': readFileSync(join(checkout, 'build', 'launchers', 'launcher.exe')),
      'resources/bin/haft.shim': readFileSync(join(checkout, 'build', 'launchers', 'haft.shim')),
      'resources/app.asar.unpacked/dist/haft.cjs': script,
    };
    user.write(files, 'app');
    cpSync(machine.local(machine.node), user.local('app\\Haft.exe'));
    const { stdout } = await user.run('haft', ['list'], { env: { Path: `${user.project}\\app\\resources\\bin` } });
    expect(stdout).toBe(`${user.project}\\app\\Haft.exe 1 list\n`);
  });

  test("a tool's haxelib follows the pins, starts no Node, and is never stale", async ({ user, sandbox, machine }) => {
    const steps = ['haxelib path greeter', 'haxelib path greeter:1.0.0', 'node edit.cjs', 'haxelib path greeter'];
    const edit = `require('fs').appendFileSync(process.env.HAFT_PROJECT + '/haxe_libraries/greeter.hxml', '\\n-D edited')`;
    await user.add({ name: 'greeter' }, { name: 'lime', files: { ...toolFiles(sandbox, steps), 'edit.cjs': edit } });
    const counter = win32.join(machine.root, 'count.cjs');
    user.write(
      { 'count.cjs': `require('fs').appendFileSync(process.env.STARTS, process.argv.slice(2) + ';')` },
      machine.root,
    );
    const env = { NODE_OPTIONS: `--require ${JSON.stringify(counter)}`, STARTS: `${user.project}\\starts` };
    const { stdout } = await user.haft(['lime', 'test'], { env });
    const answer = (await user.haft(['haxelib', 'path', 'greeter'])).stdout;
    const before = answer.replace('-D edited\n', '');
    expect(answer).toMatch(/-D greeter=1\.0\.0\n-D edited/);
    expect(stdout).toBe(before + before + answer);
    expect(user.read('starts')).toBe('lime,test;;haxelib,path,greeter;');
  });

  test("hxcpp reaches the shim from the compiler's own folder", async ({ user, sandbox }) => {
    await user.add({ name: 'greeter' }, { name: 'hxcpp', files: toolFiles(sandbox, ['cd', 'haxelib path greeter']) });
    expect(await user.haftOk(['haxelib', 'run', 'hxcpp'])).toContain('-D greeter=1.0.0');
  });

  test("an earlier Haft's shims are replaced, also while one runs, and uninstalling removes both kinds", async ({
    user,
  }) => {
    const mark = 'A shim written by Haft. `haft shims uninstall` removes it.';
    const earlier = { haxe: `#!/bin/sh\n# ${mark}\n`, 'haxe.cmd': `@echo off\r\nrem ${mark}\r\n` };
    user.write({ ...earlier, 'other.exe': '' }, user.shims);
    expect(await user.haftOk(['shims'])).toContain('incomplete');
    await user.haftOk(['shims', 'install']);
    expect(shimsOf(user).filter((name) => name.startsWith('haxe.') || name === 'haxe')).toEqual([
      'haxe.exe',
      'haxe.shim',
    ]);

    appendFileSync(user.local(`${user.shims}\\haft.exe`), 'another version');
    expect(await user.run('haft', ['shims', 'install'])).toMatchObject({ code: 0 });
    expect(await user.haftOk(['shims'])).toContain('which is on PATH');
    user.write(earlier, user.shims);
    expect(await user.run('haft', ['shims', 'uninstall'])).toMatchObject({ code: 0 });
    expect(shimsOf(user)).toEqual(['other.exe']);
  });

  test('another Haxe that wins on Path is named at once, with the cure', async ({ user }) => {
    const toolkit = `${user.home}\\Toolkit`;
    user.write({ 'haxe.exe': '' }, toolkit);
    const printed = await user.haftOk(['shims', 'install'], { env: { Path: `${toolkit};${user.env.Path}` } });
    expect(printed).toContain(`will start ${toolkit}\\haxe.exe instead`);
    expect(printed).toContain(`Put ${user.shims} before ${toolkit}`);
  });

  // It changes the system's registry.
  test.skipIf(isWindows)("so is one on the system's Path, which no account's can come before", async ({ user }) => {
    user.write({ 'haxe.exe': '' }, 'C:\\HaxeToolkit');
    const key = 'HKLM\\SYSTEM\\CurrentControlSet\\Control\\Session Manager\\Environment';
    await user.run('reg', ['add', key, '/v', 'Path', '/t', 'REG_EXPAND_SZ', '/d', '%SystemDrive%\\HaxeToolkit', '/f']);
    const printed = await user.haftOk(['shims', 'install', '--dir', 'elsewhere']);
    user.write({ 'haxe.exe': null }, 'C:\\HaxeToolkit');
    expect(printed).toContain('Remove C:\\HaxeToolkit from it');
  });
}
