import { expect, onTestFinished } from 'vitest';
import { zipOf } from '../mirror/archives';
import { read } from '../support/files';
import { serveTinyTools } from '../support/locks';
import { appFiles, libraryFiles, mainClass, pinText } from '../support/samples';
import { Sandbox } from '../support/sandbox';
import { test } from './machine/user';

export function everydayScenarios(): void {
  test('a clone is downloaded and built, and then again with another compiler', async ({ user }) => {
    await user.mirror.publish({ name: 'greeter', version: '1.2.0' });
    const files = { ...appFiles('4.2.5', ['greeter']), 'haxe_libraries/greeter.hxml': pinText('greeter', '1.2.0') };
    user.write(
      Object.fromEntries(Object.entries(files).map(([name, text]) => [name, String(text).replaceAll('\n', '\r\n')])),
    );
    await user.haftOk(['download']);
    expect(await user.haftOk(['build'])).toMatch(/Compiled by Haxe 4\.2\.5\s+uses greeter 1\.2\.0/);
    await user.haftOk(['use', '4.3.6']);
    expect(await user.haftOk(['run'])).toContain('Compiled by Haxe 4.3.6');
    user.write({ 'src/Main.hx': mainClass('nonsense;') });
    const failed = await user.haft(['build']);
    expect([failed.code, failed.stdout + failed.stderr]).toEqual([1, expect.stringMatching(/Main\.hx:3.*nonsense/)]);
  });

  test('libraries are added, updated, linked and removed', async ({ user }) => {
    await user.add({ name: 'core' }, { name: 'greeter', dependencies: { core: '' } });
    await user.mirror.publish({ name: 'core', version: '1.1.0' });
    await user.haftOk(['update']);
    expect(await user.haftOk(['list'])).toMatch(/core +1\.1\.0/);
    expect(await user.haftOk(['graph'])).toMatch(/greeter[\s\S]*core/);
    user.write({ 'haxelib.json': '{"name":"core","version":"2.0.0"}' }, '..\\my core');
    await user.haftOk(['link', '..\\my core']);
    expect(await user.haftOk(['haxelib', 'path', 'core'])).toContain('my core');
    await user.haftOk(['unlink', 'core']);
    await user.haftOk(['remove', 'greeter']);
    await user.haftOk(['cache', 'prune', '--yes']);
    expect(['core\\1.1.0', 'greeter\\1.0.0\\haxelib'].map((name) => user.has(`${user.cache}\\${name}`))).toEqual([
      true,
      false,
    ]);
    await user.haftOk(['cache', 'verify']);
  });

  test('a lock from another system holds, and a bundle restores the project', async ({ user }) => {
    // Enough files for the threads, and a link, which is a copy here.
    const many = Object.fromEntries(Array.from({ length: 600 }, (_, index) => [`data/${index}`, `${index}`]));
    const library = { name: 'greeter', version: '1.2.0', files: { ...many, alias: 'src' } };
    const zip = await zipOf(libraryFiles(library), { modes: { alias: 0o120777 } });
    const files = { ...appFiles('4.3.6', ['greeter']), 'haxe_libraries/greeter.hxml': pinText('greeter', '1.2.0') };
    const elsewhere = await Sandbox.create();
    onTestFinished(() => elsewhere.dispose());
    serveTinyTools(elsewhere);
    for (const { mirror } of [user, elsewhere]) await mirror.publish(library, { zip });
    const project = elsewhere.project(files);
    await elsewhere.haftOk(project, ['lock']);
    user.write({
      ...files,
      'haft.lock': read(project, 'haft.lock').replaceAll('win64', 'osx').replaceAll('\n', '\r\n'),
    });
    await user.haftOk(['download', '--locked']);
    await user.haftOk(['lock']);
    expect(user.read('haft.lock')).toMatch(/^haxe 4.3.6 win64 \S+\r$/m);
    await user.haftOk(['bundle', 'all.tgz']);
    user.write({ haxe: null }, `${user.cache}\\..\\..`);
    await user.mirror.stop();
    expect(await user.haftOk(['download', '--locked', '--from', 'all.tgz'])).toContain('3 restored');
    expect(await user.haftOk(['build'])).toContain('uses greeter 1.2.0');
    await user.haftOk(['download', '--locked']);
  });

  test('Watch builds again after an edit, through a compilation server', async ({ user }) => {
    user.write({ 'build.hxml': '-cp src\n-main Main\n-js out/main.js', 'src/Main.hx': mainClass('trace("first");') });
    const watch = user.start(user.machine.node, [user.script, 'watch']);
    await expect.poll(() => user.read('out\\main.js')).toContain('first');
    const editAndLook = () => {
      const built = user.read('out\\main.js');
      user.write({ 'src/Main.hx': mainClass('trace("second");') });
      return built;
    };
    await expect.poll(editAndLook, { interval: 1000 }).toContain('second');
    await watch.kill();
    expect((await watch.finished).stderr).toMatch(/succeeded.*warm/);
  });
}
