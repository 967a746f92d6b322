import { isAbsolute, join } from 'node:path';
import { expect } from 'vitest';
import { programSettings } from '../../electron/engine/workspace/editor/program-settings';
import { read } from '../support/files';
import { appFiles } from '../support/samples';
import { isWindows, test } from '../support/test';
import { runBuildTask } from '../support/vscode';

test.skipIf(isWindows).for(['plain', 'hôme dir'])(
  "VS Code's tasks start, with a Mac's settings folder in the home %s",
  async (name, { sandbox }) => {
    const home = join(sandbox.root, name);
    Object.assign(sandbox.env, { HAFT_HOME: join(home, 'Application Support', 'Haft'), HAXE_ROOT: join(home, 'haxe') });
    const project = sandbox.project({ ...appFiles('4.3.6'), 'project.xml': '<project><app main="Main"/></project>' });
    await sandbox.haftOk(project, ['edit', '--set-up-vscode']);
    const settings = JSON.parse(read(project, '.vscode', 'settings.json'));
    // The extension asks a path for its version itself, but a bare name only through the editor's own PATH.
    expect(isAbsolute(settings['haxe.executable'])).toBe(name === 'plain');

    // The compiler has yet to be downloaded, and the language server would take any word on stderr for the version.
    expect(await runBuildTask(sandbox, project, settings, ['-version'])).toEqual({
      code: 0,
      stdout: '4.3.6\n',
      stderr: '',
    });
    expect((await runBuildTask(sandbox, project, settings, ['build.hxml'])).stdout).toContain('Compiled by Haxe 4.3.6');
    const lime = await sandbox.run('sh', ['-c', `${settings['lime.executable']} build`], { cwd: project });
    expect(lime.stdout + lime.stderr).toMatch(/lime.*(not|missing)|(not|missing).*lime/is);
  },
);

test("on Windows, Lime's command never begins with a quote, which PowerShell would refuse", () => {
  const settingsIn = (folder: string) =>
    programSettings('win32', { haxe: `${folder}\\haxe.exe`, haxelib: `${folder}\\haxelib.exe` });
  expect(settingsIn('C:\\Ann')).toMatchObject({ haxe: 'C:\\Ann\\haxe.exe', lime: 'C:/Ann/haxelib.exe run lime' });
  expect(settingsIn('C:\\Zoë')).toMatchObject({ haxe: 'haxe', lime: 'cmd /d /c call "C:\\Zoë\\haxelib.exe" run lime' });
});
