import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { findProgram } from '../../electron/engine/system/find-program';
import { read, writeFiles } from '../support/files';
import { appFiles, pinText } from '../support/samples';
import { expect, test } from '../support/window';

const losesThis = `class Main {
  static function one() return 1;
  static function main() { var text:Dynamic = "ab"; trace(text.charAt(one())); }
}`;

test("the deb's menu entry leads to its program and its icon @packaged", ({ sandbox, executable }) => {
  expect(findProgram({ platform: 'linux', env: sandbox.env }, 'node')).toBeUndefined();
  const root = join(executable ?? '', '..', '..', '..');
  const entry = read(root, 'usr/share/applications/haft-desktop.desktop');
  const field = (name: string) => new RegExp(`^${name}=(\\S+)`, 'm').exec(entry)?.[1] ?? '';
  expect(join(root, field('Exec'))).toBe(executable);
  expect(read(root, `usr/share/icons/hicolor/scalable/apps/${field('Icon')}.svg`)).toContain('<svg');
});

test('the packaged app offers haft and the shims without Node @packaged', async ({ sandbox, executable }) => {
  const resources = join(dirname(executable ?? ''), 'resources');
  const bin = writeFiles(join(sandbox.root, 'bin'), {});
  // All that the launcher and the compilers' own scripts need.
  for (const name of ['sh', 'dirname', 'readlink']) symlinkSync(findProgram(process, name) ?? name, join(bin, name));
  symlinkSync(join(resources, 'bin', 'haft'), join(sandbox.root, 'linked-haft'));
  await sandbox.mirror.publish({ name: 'greeter', version: '1.2.0' });
  const project = sandbox.project({
    ...appFiles('4.3.6', ['greeter']),
    'haxe_libraries/greeter.hxml': pinText('greeter', '1.2.0'),
    'neko.hxml': '-cp faulty\n-main Main\n-neko out.n',
    'faulty/Main.hx': losesThis,
  });
  const run = (command: string) =>
    sandbox.run('/bin/sh', ['-c', `${command} 2>&1`], { cwd: project, env: { PATH: bin } });
  const output = async (command: string) => {
    const { code, stdout } = await run(command);
    expect(code, stdout).toBe(0);
    return stdout;
  };

  expect((await run('node --version')).code).toBe(127);
  await output(`${sandbox.root}/linked-haft shims install --dir ${bin}`);
  await output('haft download');
  expect(await output('haxe build.hxml')).toContain('uses greeter 1.2.0');
  expect(await output('haxe --cmd "haxelib path greeter"')).toContain('-D greeter=1.2.0');
  expect(await output('haxe --cmd "echo [\\$ELECTRON_RUN_AS_NODE]"')).toBe('[]\n');
  expect(await output('neko -version')).toMatch(/^2\.\d/);
  expect(await output('lix scope')).toContain('[local]');
  expect((await run('haft check neko.hxml')).stdout).toMatch(/Main\.hx:3.*without its object/);
  await output('haft plugins new Stamp && haft plugins enable Stamp');
  expect(await output('haft build build.hxml')).toContain('Stamp: the build succeeded');

  expect(existsSync(join(resources, 'THIRD-PARTY-NOTICES.txt'))).toBe(true);
  expect(readdirSync(join(resources, 'app.asar.unpacked'))).toEqual(['dist']);
});
