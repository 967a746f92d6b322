import { readdirSync, renameSync, rmSync } from 'node:fs';
import { expect } from 'vitest';
import { tarOf } from '../mirror/archives';
import { libraryFiles, pinText } from '../support/samples';
import { test } from './machine/user';

const otherSpelling = (path: string) =>
  path.replace(/[a-z]/gi, (letter) => String.fromCharCode(letter.charCodeAt(0) ^ 32));

export function fileScenarios(): void {
  test('two spellings of a path are one project, one cache and one value of a variable', async ({ user }) => {
    await user.add({ name: 'core' });
    const other = { cwd: otherSpelling(user.project), env: { APPDATA: otherSpelling(user.env.APPDATA ?? '') } };
    const variables = ['exec', 'node', '-p', '[process.cwd(), process.env.HAFT_PROJECT, process.env.HAXEPATH].join()'];
    const usual = (await user.haft(variables)).stdout;
    expect(usual).toContain(`${user.project},${user.project},${user.home}`);
    expect((await user.haft(variables, other)).stdout).toBe(usual);
    await user.haftOk(['undo'], other);
    expect(user.has('haxe_libraries\\core.hxml')).toBe(false);
  });

  test('records that were stored under another spelling are still found', async ({ user }) => {
    await user.add({ name: 'core' });
    const records = `${user.env.APPDATA}\\Haft\\projects`;
    const [name] = readdirSync(user.local(records));
    renameSync(user.local(`${records}\\${name}`), user.local(`${records}\\earlier`));
    user.write({ 'earlier/path': otherSpelling(user.project) }, records);
    rmSync(user.local(`${user.env.APPDATA}\\Haft\\storage.json`));
    await user.haftOk(['undo']);
    expect(user.has('haxe_libraries\\core.hxml')).toBe(false);
  });

  test('links in an archive become copies', async ({ user }) => {
    const files = Object.entries(libraryFiles({ name: 'linked', version: '1.0.0' }));
    const links = Object.entries({ 'a.json': 'b.json', 'b.json': 'haxelib.json', 'sample/lib': '..' });
    const archive = tarOf([
      ...links.map(([path, linkpath]) => ({ path, linkpath, type: 'SymbolicLink' as const })),
      ...files.map(([path, contents]) => ({ path, contents: contents ?? '' })),
    ]);
    await user.haftOk(['add', user.mirror.serve('example.com/linked.tar', archive)]);
    const root = (await user.haftOk(['haxelib', 'libpath', 'linked'])).trim();
    expect(user.read(`${root}\\a.json`)).toContain('"linked"');
    expect(user.read(`${root}\\sample\\lib\\src\\Linked.hx`)).toContain('class Linked');
  });

  test('a name that Windows cannot hold is said to be one', async ({ user }) => {
    await user.mirror.publish({ name: 'odd', version: '1.0.0', files: { 'docs/what?.md': '' } });
    expect((await user.haft(['add', 'odd'])).stderr).toContain('"docs/what?.md" has a name that Windows cannot hold');
    expect((await user.haft(['init', 'why?', '--haxe', '4.3.6'])).stderr).toContain('a name that Windows cannot hold');
  });

  test.for([['update'], ['remove', 'core']])(
    '`haft %s` waits for a pin that is held open',
    async (args, { user, machine }) => {
      await user.add({ name: 'core' });
      await user.mirror.publish({ name: 'core', version: '1.1.0' });
      const scanner = user.run(machine.probe, ['hold', 'haxe_libraries\\core.hxml']);
      await expect.poll(() => user.has('ready')).toBe(true);
      const changed = user.haftOk(args);
      // The journal is written just before the pins are changed.
      const journals = user.local(`${user.env.APPDATA}\\Haft\\journals`);
      await expect.poll(() => readdirSync(journals)).not.toEqual([]);
      user.write({ ready: null });
      await Promise.all([changed, scanner]);
      expect(user.read('haxe_libraries\\core.hxml')).toBe(args[0] === 'update' ? pinText('core', '1.1.0') : '');
    },
  );

  test('several Hafts at once download each library once', async ({ user }) => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    for (const name of names) await user.mirror.publish({ name, version: '1.0.0' });
    user.write(Object.fromEntries(names.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, '1.0.0')])));
    await Promise.all([1, 2, 3].map(() => user.haftOk(['download'])));
    expect(user.mirror.asked('lib.haxe.org/files')).toHaveLength(names.length);
  });
}
