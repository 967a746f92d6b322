import { win32 } from 'node:path';
import { expect } from 'vitest';
import { test, toolFiles } from './machine/user';

export function editorScenarios(): void {
  test("VS Code's settings start Haxe and Lime, and a first `haxe -version` is silent", async ({ user, sandbox }) => {
    user.write({ 'project.xml': '<project><app main="Main"/></project>' });
    await user.haftOk(['edit', '--set-up-vscode']);
    const settings = JSON.parse(user.read('.vscode\\settings.json'));
    const env = { Path: `${win32.dirname(settings['haxelib.executable'])};${user.env.Path}` };
    const { stdout, stderr } = await user.run(`${settings['haxe.executable']}.exe`, ['-version'], { env });
    expect([stdout.trim(), stderr]).toEqual(['4.3.6', '']);
    await user.add({ name: 'lime', files: toolFiles(sandbox, ['haxe --version']) });
    const lime = await user.run(`${settings['lime.executable']} build`, [], { shell: true });
    expect([lime.code, lime.stdout.trim()], lime.stderr).toEqual([0, '4.3.6']);
  });
}
