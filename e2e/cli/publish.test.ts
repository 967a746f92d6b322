import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import type { CheckedRelease } from '../../shared/contract/release';
import type { Files } from '../support/files';
import { read, writeFiles } from '../support/files';
import { pinsOf, version } from '../support/libraries';
import { readZip, smallUtest, uploadStub } from '../support/releases';
import { haxerc, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const manifest = {
  name: 'kit',
  version: '1.0.0',
  license: 'MIT',
  releasenote: 'New',
  contributors: ['ann'],
  classPath: 'src',
};

async function library(sandbox: Sandbox, files: Files = {}, changes: object = {}): Promise<string> {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'haxelib.json': `\ufeff${JSON.stringify({ ...manifest, ...changes })}`,
    'src/kit/Kit.hx': 'package kit;\nclass Kit { public static function name() return "kit"; }',
    ...files,
  });
  for (const args of [
    ['init', '--quiet'],
    ['add', '.'],
  ])
    await sandbox.run('git', args, { cwd: project });
  return project;
}

async function check(sandbox: Sandbox, project: string, ...args: string[]) {
  const { code, stdout } = await sandbox.haft(project, ['publish', '--dry-run', '--json', ...args]);
  const release: CheckedRelease = JSON.parse(stdout);
  expect(code).toBe(release.failures.length > 0 ? 1 : 0);
  return {
    ...release,
    names: release.files.map(({ path }) => path),
    reasons: release.failures.map(({ message }) => message),
  };
}
const saying = (...parts: string[]) => parts.map((part) => expect.stringContaining(part));

test('every reason is given at once, and nothing is written', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'old', version });
  const dependencies = { forked: 'git:https://example.invalid/a', absent: '', old: '2.0.0' };
  const wrong = {
    name: 'haxe',
    version: '1.0.0-RC.1',
    license: 'ISC',
    releasenote: undefined,
    contributors: [],
    classPath: 'source',
  };
  const project = await library(
    sandbox,
    { 'notes.txt': `\nghp_${'a'.repeat(36)}`, 'deploy_key.enc': '' },
    { ...wrong, dependencies, documentation: { defines: 'defines.json' } },
  );
  const { reasons } = await check(sandbox, project, '--out', 'kit.zip');
  expect(reasons).toEqual(
    saying(
      'name "haxe"',
      'version "1.0.0-RC.1"',
      'license "ISC"',
      'no "releasenote"',
      'no contributors',
      'needs forked as',
      'classPath "source"',
      'defines.json',
      'named forked',
      'named absent',
      'no version 2.0.0 of old',
      'deploy_key.enc is named like',
      'GitHub token, on line 2',
    ),
  );
  expect(reasons.join()).not.toContain('ghp_');
  expect(existsSync(join(project, 'kit.zip'))).toBe(false);
});

test('a version that exists is refused, in any letter case of the name', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'Kit', version });
  expect((await check(sandbox, await library(sandbox))).reasons).toEqual(saying('has kit 1.0.0 already'));
});

test('the zip holds what git tracks, or a list, and the real haxelib installs it', async ({ sandbox }) => {
  const others = {
    'README.md': '',
    'docs/a.md': '',
    'docs/test.key': '',
    '.github/a.yml': '',
    'haxe_libraries/kit.hxml': '-cp src',
  };
  const project = await library(sandbox, others);
  writeFiles(project, { 'private.txt': '', 'haft.json': '{ "publish": { "files": ["!*/*.key"] } }' });
  expect((await check(sandbox, project)).names).toEqual(['README.md', 'docs/a.md', 'haxelib.json', 'src/kit/Kit.hx']);
  writeFiles(project, {
    'haft.json': '{ "publish": { "files": ["src/", "docs/*.key"], "notSecret": ["docs/test.key"] } }',
  });
  const { file = '' } = await check(sandbox, project, '--out', '../kit.zip');
  expect(Object.keys(await readZip(file))).toEqual(['docs/test.key', 'haxelib.json', 'src/kit/Kit.hx']);

  const user = sandbox.project(
    { '.haxerc': haxerc('4.3.6', 'haxelib'), 'Main.hx': mainClass('Sys.print(kit.Kit.name());') },
    'user',
  );
  await sandbox.haftOk(user, ['haxelib', '-R', `${sandbox.mirror.url}/lib.haxe.org/`, 'install', file]);
  expect((await sandbox.haftOk(user, ['haxe', '-lib', 'kit', '--run', 'Main'])).stdout).toBe('kit');
});

test('the zip is compiled with only what it declares and holds', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'helper', version });
  const project = await library(sandbox, {
    'src/kit/Page.hx': 'package kit;\nclass Page { static function a() js.Browser.alert(""); }',
    'src/kit/Disk.hx':
      'package kit;\nclass Disk { static function a() sys.io.File.getContent(Helper.describe() + Extra.word); }',
  });
  writeFiles(project, { 'src/kit/Extra.hx': 'package kit;\nclass Extra { public static var word = ""; }' });
  await sandbox.haftOk(project, ['add', 'helper']);
  const pins = pinsOf(project);
  expect((await check(sandbox, project)).reasons).toEqual([
    expect.stringMatching(/src\/kit\/Disk\.hx:2:.*Type not found : Helper/),
  ]);
  writeFiles(project, { 'haxelib.json': JSON.stringify({ ...manifest, dependencies: { helper: '' } }) });
  expect(await check(sandbox, project)).toMatchObject({
    reasons: saying('Type not found : Extra'),
    warnings: saying('Extra.hx, which git does not track'),
  });
  await sandbox.run('git', ['add', 'src'], { cwd: project });
  expect((await check(sandbox, project)).reasons).toEqual([]);
  expect(pinsOf(project)).toEqual(pins);
});

test('the real haxelib uploads the very zip that was checked, and asks for the password itself', async ({
  sandbox,
}) => {
  const { url, seen, close } = await uploadStub();
  onTestFinished(() => void close());
  const project = await library(sandbox, {}, { contributors: ['ann', 'bob'] });
  const publish = () => sandbox.haft(project, ['publish', '-R', url, '--out', 'kit.zip'], { input: 'opensesame\n' });
  expect(await publish()).toMatchObject({ code: 1, stderr: expect.stringContaining('bob has no account') });
  expect(seen.calls).not.toContain('checkPassword');
  writeFiles(project, { 'haxelib.json': JSON.stringify(manifest) });
  const { code, stdout, stderr } = await publish();
  expect(stdout, stderr).toMatch(/src\/kit\/Kit\.hx.*Password.*Version added/s);
  expect([code, seen.upload.includes(readFileSync(join(project, 'kit.zip')))]).toEqual([0, true]);
});

test.for(['python', 'JS', 'debug', 'target.kit'])(
  'the library template, named %s, passes once it has its author',
  async (name, { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    await sandbox.mirror.publish(smallUtest);
    await sandbox.haftOk(sandbox.home, ['init', name, '--template', 'library', '--haxe', '4.3.6']);
    const project = join(sandbox.home, name);
    await sandbox.haftOk(project, ['test']);
    expect((await check(sandbox, project)).reasons).toEqual(saying('no contributors'));
    writeFiles(project, {
      'haxelib.json': read(project, 'haxelib.json').replace('"contributors": []', '"contributors": ["ann"]'),
    });
    expect(await check(sandbox, project)).toMatchObject({
      reasons: [],
      names: ['haxelib.json', expect.stringMatching(/^src\/\w+\/Words\.hx$/)],
    });
  },
);
