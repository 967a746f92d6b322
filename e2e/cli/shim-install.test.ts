import { lstatSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { openScope } from '../../electron/engine/project/scope';
import { installShims } from '../../electron/engine/shims/install';
import { terminalCommand } from '../../electron/engine/toolchain/open-terminal';
import { read, writeFiles } from '../support/files';
import { haxerc } from '../support/samples';
import { linesOf, writeStubs } from '../support/shims';
import { isWindows, test } from '../support/test';

describe.skipIf(isWindows)('with a POSIX shell', () => {
  test('the shims go on PATH through the profile, and come off again', async ({ sandbox }) => {
    sandbox.installHaxe('4.2.5');
    const project = sandbox.project({ '.haxerc': haxerc('4.2.5') });
    const profile = 'export EDITOR=vi\n';
    writeFiles(sandbox.home, { '.profile': profile });
    const env = { SHELL: '/bin/sh' };
    for (const _ of ['first', 'again']) await sandbox.haftOk(project, ['shims', 'install'], { env });
    expect(read(sandbox.home, '.profile').match(/export PATH/g)).toHaveLength(1);
    const commands = '. ~/.profile; haxe --version; neko -version; haft shims';
    expect(linesOf(await sandbox.run('sh', ['-c', commands], { cwd: project }))).toEqual([
      '4.2.5',
      expect.stringMatching(/^2\.\d\.\d$/),
      expect.stringContaining('which is on PATH'),
    ]);
    await sandbox.haftOk(project, ['shims', 'uninstall'], { env });
    expect(read(sandbox.home, '.profile')).toBe(profile);
    expect(readdirSync(join(sandbox.home, '.local/bin'))).toEqual([]);
  });

  test("another program's file is kept, set aside only when asked, and put back", async ({ sandbox }) => {
    const folder = writeFiles(join(sandbox.root, 'bin'), { haxe: 'theirs', target: 'linked' });
    symlinkSync('target', join(folder, 'lix'));
    const refused = await sandbox.haft(sandbox.home, ['shims', 'install', '--dir', folder]);
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining(join(folder, 'haxe')) });
    expect(readdirSync(folder).sort()).toEqual(['haxe', 'lix', 'target']);
    await sandbox.haftOk(sandbox.home, ['shims', 'install', '--dir', folder, '--force']);
    expect([read(folder, 'haxe'), read(folder, 'target')]).toEqual([expect.stringContaining('Haft'), 'linked']);
    const uninstall = async () => (await sandbox.haftOk(sandbox.home, ['shims', 'uninstall'])).stderr;
    expect(await uninstall()).toContain(`Removed the shims from ${folder}`);
    expect(await uninstall()).toContain('not installed');
    expect(readdirSync(folder).sort()).toEqual(['haxe', 'lix', 'target']);
    expect([read(folder, 'haxe'), lstatSync(join(folder, 'lix')).isSymbolicLink()]).toEqual(['theirs', true]);
  });

  test('shims installed from an AppImage outlast its mount', async ({ sandbox }) => {
    const mount = writeStubs(join(sandbox.root, 'mount'), { app: 'echo "$ELECTRON_RUN_AS_NODE $2"' });
    const context = sandbox.context({
      env: { ...sandbox.env, APPIMAGE: '/Haft.AppImage', APPDIR: mount },
      distFolder: join(mount, 'dist'),
      runtime: { executable: join(mount, 'app'), isElectron: true },
    });
    const { folder, state } = await installShims(context, { folder: join(sandbox.root, 'bin') });
    writeFiles(sandbox.root, { mount: null });
    expect([state, (await sandbox.run(join(folder, 'neko'), [])).stdout]).toEqual(['installed', '1 neko\n']);
  });

  test("macOS's terminal is given the environment in a script", async ({ sandbox }) => {
    const shell = join(writeStubs(join(sandbox.root, 'stub'), { shell: 'pwd; echo $HAXE_VERSION' }), 'shell');
    const host = sandbox.host({ platform: 'darwin', env: { ...sandbox.env, SHELL: shell } });
    const project = sandbox.project({ '.haxerc': haxerc('4.2.5') }, "it's $here");
    const { args } = await terminalCommand(host, openScope(host, project));
    expect(linesOf(await sandbox.run(args[0] ?? '', []))).toEqual([project, '4.2.5']);
  });
});
