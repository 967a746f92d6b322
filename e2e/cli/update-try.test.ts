import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { pinStandIn, realCompilers, wordApp } from '../support/builds';
import { read, readTree, writeFiles } from '../support/files';
import { pinsOf } from '../support/libraries';
import { mainClass, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';
import { stallingBuild, updatableProject } from '../support/updates';

test.for(realCompilers)(
  'on Haxe %s, updates that work only together are kept, the broken one is named, and one undo takes all back',
  async (haxe, { sandbox }) => {
    const project = await updatableProject(sandbox, haxe);
    const before = readTree(project);
    const { stdout } = await sandbox.haftOk(project, ['update', '--try']);
    expect(stdout.match(/^\S \w+/gm)).toEqual(['+ extra', '↑ fine', '↑ left', '↑ right', 'x broken']);
    expect(stdout).toMatch(/x broken 1\.0\.0 → 2\.0\.0 does not build\n +src\/Main\.hx:4:\d+: .*no field describe/);
    expect((await sandbox.haftOk(project, ['build'])).stdout).toContain(
      'uses broken 1.0.0\nuses fine with extra 1.0.0\nuses left 2.0.0\nuses right 2.0.0',
    );
    await sandbox.haftOk(project, ['undo']);
    expect(readTree(project)).toEqual(before);
  },
);

test('all are tried together first, and a dry run leaves the pins and the output as they were', async ({ sandbox }) => {
  const project = await updatableProject(sandbox);
  writeFiles(project, {
    'web.hxml': '-cp src\n-lib left\n-lib right\n-main Web\n-js web.js',
    'src/Web.hx': 'class Web { static function main() trace(Left.describe()); }',
    'haxe_libraries/gone.hxml': pinText('gone', '1.0.0'),
  });
  await sandbox.haftOk(project, ['build', 'web.hxml']);
  const before = readTree(project);
  const args = ['update', '--try', '--json', '--file', 'web.hxml'];
  const report = JSON.parse((await sandbox.haftOk(project, [...args, '--dry-run'])).stdout);
  expect(report).toMatchObject({
    applied: false,
    trial: { file: 'web.hxml', builds: 2, kept: ['broken', 'fine', 'left', 'right'], rejected: [] },
    skipped: [{ name: 'gone' }],
    warnings: ['web.hxml does not use broken and fine, so its build proves nothing there.'],
  });
  expect(readTree(project)).toEqual(before);

  const named = JSON.parse((await sandbox.haftOk(project, [...args, 'left'])).stdout);
  expect(named.trial).toMatchObject({ kept: [], rejected: [{ name: 'left', error: { place: { line: 2 } } }] });
  expect(readTree(project)).toEqual(before);
  expect(JSON.parse((await sandbox.haftOk(project, args)).stdout)).toMatchObject({
    applied: true,
    trial: { builds: 2 },
  });
  expect(read(project, 'web.js')).toBe(before['web.js']);
});

test('the lock follows what is kept, with its hash from before any script, and one undo restores it', async ({
  sandbox,
}) => {
  const project = await updatableProject(sandbox);
  const manifest = { postDownload: `node -e "fs.appendFileSync('src/Fine.hx', '// scripted')"` };
  await sandbox.mirror.publish({ name: 'fine', version: '3.0.0', manifest });
  await sandbox.haftOk(project, ['lock']);
  const before = readTree(project);
  await sandbox.haftOk(project, ['update', '--try', '--dry-run']);
  expect(readTree(project)).toEqual(before);
  const { stderr } = await sandbox.haftOk(project, ['update', '--try']);
  expect(stderr).not.toContain('haft.lock');
  expect(read(project, 'haft.lock').match(/(?<=haxelib:\/)\S+/g)).toEqual([
    'broken#1.0.0',
    'fine#3.0.0',
    'left#2.0.0',
    'right#2.0.0',
  ]);
  await sandbox.haftOk(project, ['download', '--locked'], { env: { HAXE_LIBCACHE: join(sandbox.home, 'empty') } });
  await sandbox.haftOk(project, ['undo']);
  expect(readTree(project)).toEqual(before);
});

test('a project that does not build to begin with is told so, and no update is fetched', async ({ sandbox }) => {
  const project = writeFiles(await updatableProject(sandbox), { 'src/Main.hx': mainClass('nonsense();') });
  const before = pinsOf(project);
  const { code, stderr } = await sandbox.haft(project, ['update', '--try']);
  expect(code).toBe(1);
  expect(stderr).toMatch(
    /build\.hxml does not build to begin with.*src\/Main\.hx:3:\d+: Unknown identifier : nonsense/,
  );
  expect(sandbox.mirror.asked('2,0,0').concat(sandbox.mirror.asked('2.0.0'))).toEqual([]);
  expect(pinsOf(project)).toEqual(before);
});

test.skipIf(isWindows).for(['SIGINT', 'SIGKILL'] as const)(
  '%s during a trial loses nothing',
  async (signal, { sandbox }) => {
    const project = writeFiles(await updatableProject(sandbox), stallingBuild);
    const before = readTree(project);
    const { child, output } = sandbox.startHaft(project, ['update', '--try']);
    await expect.poll(() => existsSync(join(project, 'waiting')), { timeout: 30_000 }).toBe(true);
    expect(readTree(project)).toEqual({ ...before, waiting: '' });
    await new Promise((resolve) => child.on('exit', resolve).kill(signal));
    if (signal === 'SIGINT') expect([child.exitCode, output.stdout]).toEqual([130, '']);
    rmSync(join(project, 'waiting'));
    expect(readTree(project)).toEqual(before);
    await sandbox.haftOk(project, ['update', '--try', 'right']);
    expect(readdirSync(join(sandbox.haftHome, 'trials'))).toEqual([]);
  },
);

test("Lime's own calls to haxelib see the pins on trial, and a library's script runs once, before its build", async ({
  sandbox,
}) => {
  sandbox.installHaxe('4.3.6');
  const version = (release: string) => `class Stage { public static var v${release} = 1; }`;
  await sandbox.mirror.publish({ name: 'openfl', version: '1.0.0', files: { 'src/Stage.hx': version('1') } });
  await sandbox.mirror.publish({ name: 'openfl', version: '2.0.0', files: { 'src/Stage.hx': version('2') } });
  const project = sandbox.project(
    wordApp('4.3.6', {
      'build.hxml': null,
      'Project.xml': '<project><app main="Main"/><haxelib name="openfl"/></project>',
      'src/Main.hx': mainClass('trace(Stage.v1);'),
      'haxe_libraries/openfl.hxml': pinText('openfl', '1.0.0'),
    }),
  );
  await pinStandIn(sandbox, project, 'lime');
  const trialOf = async () =>
    JSON.parse((await sandbox.haftOk(project, ['update', 'openfl', '--try', '--json'])).stdout).trial;
  expect((await trialOf()).rejected).toMatchObject([{ error: { message: expect.stringContaining('no field v1') } }]);
  expect(Object.keys(readTree(project)).filter((path) => /^(bin|Project\.xml\.)/.test(path))).toEqual([]);

  const script = `node -e "fs.appendFileSync('src/Stage.hx', fs.readFileSync('Stage.txt'))"`;
  const files = { 'Stage.txt': version('1') };
  await sandbox.mirror.publish({ name: 'openfl', version: '3.0.0', files, manifest: { postDownload: script } });
  expect((await trialOf()).kept).toEqual(['openfl']);
  expect(read(sandbox.cache, 'openfl/3.0.0/haxelib/src/Stage.hx')).toBe(version('1'));
});
