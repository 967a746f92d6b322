import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { mainClass, pinText } from '../support/samples';
import { test, type WindowsUser } from './machine/user';

/** A HashLink game, with the probe as HashLink. */
function writeGame(user: WindowsUser): void {
  user.write({ 'build.hxml': '-cp src\n-main Main\n-hl game.hl', 'src/Main.hx': mainClass('') });
  cpSync(user.local(user.machine.probe), user.local('..\\hl\\hl.exe'));
  user.env.Path += `;${user.home}\\hl`;
}

export function childScenarios(): void {
  test("a script's exit code 1 is its own", async ({ user }) => {
    const failing = 'node -e "process.exit(1)"';
    await user.mirror.publish({ name: 'hooked', version: '1.0.0' });
    user.write({ 'haxe_libraries/one.hxml': `# @run: ${failing}\n` });
    await user.haftOk(['download']);
    expect(await user.haft(['haxelib', 'run', 'one'])).toEqual({ code: 1, stdout: '', stderr: '' });
    user.write({ 'haxe_libraries/hooked.hxml': `# @post-install: ${failing}\n${pinText('hooked', '1.0.0')}` });
    expect((await user.haft(['download'])).stderr).toContain('The script of hooked failed with exit code 1');
  });

  test("a pin's script runs with the project on another drive, and any sign in the cache's path", async ({
    user,
    machine,
  }) => {
    const cache = `${user.home}\\%OS% ^a! 'b';c=d,e`;
    const postDownload = 'node setup.js ${DOWNLOAD_LOCATION} "${DOWNLOAD_LOCATION}"';
    const setup = `const { resolve } = require('path');
      console.log('in place:', process.argv.slice(2).map((path) => resolve(path) === process.cwd()).join())`;
    await user.mirror.publish({
      name: 'native',
      version: '1.0.0',
      manifest: { postDownload },
      files: { 'setup.js': setup },
    });
    const cwd = `${machine.otherDrive}\\game`;
    user.write({ '.haxerc': user.read('.haxerc') }, cwd);
    expect(await user.haftOk(['add', 'native'], { cwd, env: { HAXE_LIBCACHE: cache } })).toContain(
      'in place: true,true',
    );
  });

  test("a game's window is shown", async ({ user }) => {
    writeGame(user);
    expect(await user.haftOk(['run'])).toContain('window shown');
  });

  test("an editor's window is shown, and it outlives Haft", async ({ user }) => {
    const settings = { editor: `"${user.machine.probe.replaceAll('\\', '/')}"` };
    user.write({ 'Haft/settings.json': JSON.stringify(settings) }, user.env.APPDATA);
    await user.haftOk(['edit'], { env: { PROBE_LOG: `${user.project}\\editor.log` } });
    await expect.poll(() => user.read('editor.log')).toContain('window shown');
    const pid = /\d+/.exec(user.read('editor.log'))?.[0];
    expect(await user.isRunning(pid)).toBe(true);
    await user.run('taskkill', ['/pid', String(pid), '/F']);
  });

  test.for(['exec hl', 'run', 'build cmd.hxml'])(
    'Ctrl+C lets the program of `haft %s` finish',
    async (command, { user }) => {
      writeGame(user);
      user.write({ 'cmd.hxml': '-cp src\n-main Main\n-hl game.hl\n--cmd hl' });
      await user.haftOk(['shims', 'install']);
      const options = { windowsHide: true, env: { PROBE_TIDY: '1' } };
      expect((await user.run(user.machine.probe, ['press', `haft ${command}`], options)).stdout).toContain(
        'saved after Ctrl+C',
      );
    },
  );

  test('all that a script started ends with Haft, even what has left its parent', async ({ user, machine }) => {
    const setup = `require('child_process').spawn(${JSON.stringify(machine.probe)}, { detached: true, stdio: 'ignore' }).unref()`;
    const postDownload = 'node setup.js && node -e "setTimeout(Object, 60000)"';
    await user.mirror.publish({
      name: 'daemon',
      version: '1.0.0',
      manifest: { postDownload },
      files: { 'setup.js': setup },
    });
    const haft = user.start(machine.node, [user.script, 'add', 'daemon'], {
      env: { PROBE_LOG: `${user.project}\\daemon.log` },
    });
    await expect.poll(() => user.read('daemon.log')).toContain('window');
    const pid = /\d+/.exec(user.read('daemon.log'))?.[0];
    expect(await user.isRunning(pid)).toBe(true);
    await haft.kill();
    await expect.poll(() => user.isRunning(pid)).toBe(false);
  });
}
