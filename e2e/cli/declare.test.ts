import { expect } from 'vitest';
import { read, readTree } from '../support/files';
import { appFiles, libraryFiles } from '../support/samples';
import { test } from '../support/test';

const manifest =
  '\ufeff{\r\n\t"name": "mine",\r\n\t"tags": ["a", "b"],\r\n\t"dependencies": {\r\n\t\t"Old": ""\r\n\t}\r\n}\r\n';

test('add --to haxelib.json declares a dependency, keeps the formatting, and is undone with its pin', async ({
  sandbox,
}) => {
  for (const version of ['1.0.0', '2.0.0'])
    for (const name of ['any', 'exact', 'old']) await sandbox.mirror.publish({ name, version });
  const id = sandbox.mirror.repository('github.com/team/fork').commit(libraryFiles({ name: 'fork', version: '1.0.0' }));
  const project = sandbox.project({ ...appFiles('4.3.6'), 'haxelib.json': manifest });
  await sandbox.haftOk(project, ['add', 'old#1.0.0']);
  const before = readTree(project);

  await sandbox.haftOk(project, ['add', 'any', 'exact#1.0.0', 'old', 'gh:team/fork', '--to', 'haxelib.json']);
  const lines = read(project, 'haxelib.json').split('\r\n');
  expect(lines.slice(0, 4)).toEqual(manifest.split('\r\n').slice(0, 4));
  expect(JSON.parse(lines.join('').slice(1)).dependencies).toEqual({
    Old: '',
    any: '',
    exact: '1.0.0',
    fork: `git:https://github.com/team/fork.git#${id}`,
  });
  expect(lines).toContain('\t\t"any": "",');
  expect(read(project, 'haxe_libraries', 'old.hxml')).toContain('old#1.0.0');

  await sandbox.haftOk(project, ['undo']);
  expect(readTree(project)).toEqual(before);
  expect((await sandbox.haft(project, ['add', 'any', '--to', 'src/haxelib.json'])).stderr).toContain('does not exist');
  expect(readTree(project)).toEqual(before);
});
