import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { read } from '../support/files';
import { emptyProject, pinsOf, publishRivals, version } from '../support/libraries';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';

test('outdated and update: the newest release with its notes, a chosen version, the newest commit', async ({
  sandbox,
}) => {
  for (const release of ['1.0.0', '1.1.0', '1.2.0', '2.0.0-rc.1'])
    await sandbox.mirror.publish({ name: 'a', version: release });
  const repository = sandbox.mirror.repository('github.com/example/hub');
  const first = repository.commit(libraryFiles({ name: 'hub', version }));
  const project = sandbox.project({
    ...appFiles('4.3.6'),
    'haxe_libraries/a.hxml': pinText('a', version).replaceAll('\n', '\r\n'),
  });
  await sandbox.haftOk(project, ['add', 'gh:example/hub']);
  const second = repository.commit({ 'new.txt': '' });
  const { stdout } = await sandbox.haftOk(project, ['outdated']);
  expect(stdout).toContain('a 1.0.0 → 1.2.0\n    1.2.0: Notes for 1.2.0\n    1.1.0: Notes for 1.1.0\n');
  expect(stdout).toContain(`https://github.com/example/hub/compare/${first}...${second}`);

  await sandbox.haftOk(project, ['update', 'a#1.1.0']);
  expect(pinsOf(project)['a.hxml']).toBe(pinText('a', '1.1.0').replaceAll('\n', '\r\n'));
  await sandbox.haftOk(project, ['update']);
  expect(pinsOf(project)).toMatchObject({
    'a.hxml': expect.stringContaining('a=1.2.0'),
    'hub.hxml': expect.stringContaining(second),
  });
  expect((await sandbox.haftOk(project, ['outdated', '--json'])).stdout).toBe('[]\n');
});

test('remove offers the orphans, spares what is shared, and warns about build files', async ({ sandbox }) => {
  const project = sandbox.project({
    ...appFiles('4.3.6', ['a', 'b']),
    'haxe_libraries/a.hxml': pinText('a', version, { dependencies: ['only', 'shared'] }),
    'haxe_libraries/b.hxml': pinText('b', version, { dependencies: ['shared'] }),
    'haxe_libraries/only.hxml': pinText('only', version, { dependencies: ['a'] }),
    'haxe_libraries/shared.hxml': pinText('shared', version),
  });
  const { stderr } = await sandbox.haftOk(project, ['remove', 'a', '--dry-run']);
  expect(stderr).toContain('build.hxml still names a');
  expect(stderr).toContain('Nothing else needs only.');
  expect((await sandbox.haftOk(project, ['remove', 'a', '--prune', '--lines'])).stderr).toBe('');
  expect(read(project, 'build.hxml')).toBe('-cp src\n-lib b\n-main Main\n--interp\n');
  expect(Object.keys(pinsOf(project))).toEqual(['b.hxml', 'shared.hxml']);
});

test('a link is marked, builds from its folder, and unlinks to the exact pin', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await publishRivals(sandbox);
  const edited = `${pinText('c', version)}\r\n-D mine\r\n`;
  const project = sandbox.project({ ...appFiles('4.3.6', ['c']), 'haxe_libraries/c.hxml': edited });
  await sandbox.haftOk(project, ['download']);
  expect((await sandbox.haftOk(project, ['list'])).stdout).toContain('hand-edited (do not commit)');
  sandbox.project(libraryFiles({ name: 'c', version: '9.0.0' }), 'my c');
  for (const cwd of ['.', 'src'])
    await sandbox.haftOk(join(project, cwd), ['link', cwd === '.' ? '../my c' : '../../my c']);
  expect((await sandbox.haftOk(project, ['list'])).stdout).toContain('linked (do not commit)');
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('uses c 9.0.0');
  await sandbox.haftOk(project, ['unlink', 'c']);
  expect(pinsOf(project)).toEqual({ 'c.hxml': edited });
});

test.skipIf(isWindows)(
  'scripts are shown, run once, can be skipped, and a failing one changes nothing',
  async ({ sandbox }) => {
    sandbox.installHaxe('4.3.6');
    await sandbox.mirror.publish({
      name: 'hooked',
      version,
      manifest: { postDownload: 'echo ran >> ${DOWNLOAD_LOCATION}/ran.txt' },
    });
    await sandbox.mirror.publish({
      name: 'failing',
      version,
      dependencies: { hooked: '' },
      manifest: { postInstall: 'exit 7' },
    });
    const project = emptyProject(sandbox);
    const mark = join(sandbox.cache, 'hooked', version, 'haxelib', 'ran.txt');
    expect((await sandbox.haftOk(project, ['add', 'hooked', '--dry-run'])).stdout).toContain('hooked would run: cd ');
    expect(existsSync(mark)).toBe(false);
    expect(await sandbox.haft(project, ['add', 'failing', '--flat'])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('exit code 7'),
    });
    expect(pinsOf(project)).toEqual({});

    for (const _ of [1, 2]) await sandbox.haftOk(project, ['add', 'hooked']);
    expect(read(mark)).toBe('ran\n');
    expect(pinsOf(project)['hooked.hxml']).not.toContain(sandbox.home);
    rmSync(sandbox.cache, { recursive: true });
    expect((await sandbox.haftOk(project, ['download', '--ignore-scripts'])).stderr).toContain(
      'Skipped the script of hooked',
    );
    expect(existsSync(mark)).toBe(false);
    rmSync(sandbox.cache, { recursive: true });
    await sandbox.haftOk(project, ['download']);
    expect(read(mark)).toBe('ran\n');
  },
);
