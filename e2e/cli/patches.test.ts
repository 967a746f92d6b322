import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { changeProject } from '../../electron/engine/plan/requests';
import { under } from '../mirror/archives';
import { lixEnvironment, lixScript } from '../setup/lix';
import { commit, git, read, readTree, writeFiles } from '../support/files';
import { patchableProject, patchedText, textModule, textPath } from '../support/patches';
import { appFiles, libraryFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { testJob } from '../support/sandbox';
import { test } from '../support/test';

const built = async (sandbox: Sandbox, project: string) => (await sandbox.haftOk(project, ['build'])).stdout.trim();
const pinOf = (project: string) => read(project, 'haxe_libraries', 'heaps.hxml');

async function patched(sandbox: Sandbox, later?: Record<string, string | null>): Promise<string> {
  const project = await patchableProject(sandbox, later);
  await sandbox.haftOk(project, ['patch', 'heaps', textPath]);
  return writeFiles(project, { [patchedText]: textModule({ a: 'A' }, '\r\n') });
}

test('a patch wins under a lock, follows an update whatever the line ends, is built by lix, and is undone', async ({
  sandbox,
}) => {
  const project = await patchableProject(sandbox);
  await sandbox.haftOk(project, ['lock']);
  const lock = read(project, 'haft.lock');
  await sandbox.haftOk(project, ['patch', 'HEAPS', 'h2d.Text']);
  writeFiles(project, { [patchedText]: `\ufeff${textModule({ a: 'A' }, '\r\n')}` });
  expect(read(project, 'haft.lock')).toBe(lock);
  expect(await built(sandbox, project)).toBe('Abcde');
  expect(JSON.parse((await sandbox.haftOk(project, ['list', '--json'])).stdout)).toMatchObject([
    { patched: true, doNotCommit: null, problem: null },
  ]);
  expect((await sandbox.haftOk(project, ['graph'])).stdout).toContain('[patched]');

  const before = readTree(project);
  expect((await sandbox.haftOk(project, ['update', '--dry-run'])).stdout).toContain('is merged with heaps 2.0.0');
  expect(readTree(project)).toEqual(before);
  await sandbox.haftOk(project, ['update']);
  expect(read(project, patchedText)).toBe(`\ufeff${textModule({ a: 'A', e: 'E' }, '\r\n')}`);
  await sandbox.haftOk(project, ['download', '--locked']);
  const byLix = await sandbox.run(process.execPath, [lixScript('haxeshim'), 'build.hxml'], {
    cwd: project,
    env: lixEnvironment(sandbox),
  });
  expect(byLix.stdout.trim(), byLix.stderr).toBe('AbcdE');

  await sandbox.haftOk(project, ['undo']);
  expect(readTree(project)).toEqual(before);
  await sandbox.haftOk(project, ['unpatch', 'heaps']);
  expect(existsSync(join(project, 'patches'))).toBe(false);
  expect(pinOf(project)).toBe(pinText('heaps', '1.0.0'));
  await sandbox.haftOk(project, ['undo']);
  expect(readTree(project)).toEqual(before);
});

test('a clash stops only that library, shows both sides, and can be marked', async ({ sandbox }) => {
  const project = await patched(sandbox, { '2.5.0': null, '3.0.0': textModule({ a: 'theirs' }) });
  for (const version of ['1.0.0', '2.0.0']) await sandbox.mirror.publish({ name: 'other', version });
  await sandbox.haftOk(project, ['add', 'other#1.0.0']);
  const before = readTree(project);
  for (const args of [
    ['update', 'heaps'],
    ['add', 'heaps#3.0.0'],
  ]) {
    const { code, stdout, stderr } = await sandbox.haft(project, args);
    expect([code, stdout + stderr]).toEqual([1, expect.stringMatching(/Text\.hx:4 clashes.*"A".*=======.*"theirs"/s)]);
  }
  expect((await sandbox.haft(project, ['update', 'heaps#2.5.0'])).stdout).toContain('no longer has the original');
  expect(readTree(project)).toEqual(before);

  await sandbox.haftOk(project, ['update']);
  expect(readTree(project)).toEqual({ ...before, 'haxe_libraries/other.hxml': pinText('other', '2.0.0') });
  await sandbox.haftOk(project, ['update', 'heaps', '--mark-clashes']);
  expect(read(project, patchedText)).toMatch(/<<<<<<< your patch\r\n.*"A".*"theirs";\r\n>>>>>>> heaps 3\.0\.0/s);
});

test('a patch that upstream has taken is dropped with a word', async ({ sandbox }) => {
  const project = await patched(sandbox, { '3.0.0': textModule({ a: 'A', e: 'E' }) });
  expect((await sandbox.haftOk(project, ['update'])).stdout).toContain('heaps 3.0.0 has taken it');
  expect(existsSync(join(project, 'patches'))).toBe(false);
  expect(pinOf(project)).toBe(pinText('heaps', '3.0.0'));
});

test('update --try builds the merged patch, and not the one on the disk', async ({ sandbox }) => {
  const project = await patched(sandbox);
  const files = {
    [`src/${textPath}`]: textModule().replace(/}\n$/, 'public static var added = "";\n}\n'),
  };
  await sandbox.mirror.publish({
    name: 'heaps',
    version: '3.0.0',
    files: { ...files, 'extraParams.hxml': 'Needs', 'src/Needs.hx': 'class Needs { static var it = h2d.Text.added; }' },
  });
  const { trial } = JSON.parse((await sandbox.haftOk(project, ['update', '--try', '--json'])).stdout);
  expect(trial).toMatchObject({ kept: ['heaps'], rejected: [] });
  expect(await built(sandbox, project)).toBe('Abcde');
});

test("a patched file keeps its library's import.hx and its variants, through an update too", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const module = (name: string, word: string) =>
    `package a;\nclass ${name} {\npublic static function word() return ${word};\n}\n`;
  for (const version of ['1.0.0', '2.0.0']) {
    const files = {
      'src/import.hx': 'using StringTools;',
      'src/a/Trim.hx': module('Trim', '" x ".trim()'),
      'src/a/Port.hx': module('Port', '"any"'),
      'src/a/Port.eval.hx': module('Port', `"eval ${version}"`),
    };
    await sandbox.mirror.publish({ name: 'lib', version, files });
  }
  const project = sandbox.project({
    ...appFiles('4.3.6', ['lib']),
    'src/Main.hx': mainClass('Sys.println(a.Trim.word() + a.Port.word());'),
  });
  await sandbox.haftOk(project, ['add', 'lib#1.0.0']);
  await sandbox.haftOk(project, ['patch', 'lib', 'src/a/Trim.hx', 'a/Port.hx']);
  writeFiles(project, {
    'patches/lib/a/Trim.hx': module('Trim', '" y ".trim()'),
    'patches/lib/a/Port.hx': module('Port', '"mine"'),
  });
  expect(await built(sandbox, project)).toBe('yeval 1.0.0');
  await sandbox.haftOk(project, ['update']);
  expect(await built(sandbox, project)).toBe('yeval 2.0.0');
});

test('an edit in the cache is offered and adopted, and the cache is whole again', async ({ sandbox }) => {
  const project = await patchableProject(sandbox);
  await sandbox.haftOk(project, ['lock']);
  const cached = join(sandbox.cache, 'heaps', '1.0.0', 'haxelib', 'src');
  writeFiles(cached, { [textPath]: textModule({ b: 'B' }) });
  for (const args of [['build'], ['doctor'], ['update', '--dry-run']]) {
    const { stdout, stderr } = await sandbox.haft(project, args);
    expect(stdout + stderr, args[0]).toContain('`haft patch heaps`');
  }
  await sandbox.haftOk(project, ['patch', 'heaps']);
  expect(read(cached, textPath)).toBe(textModule({}, '\r\n'));
  expect(await built(sandbox, project)).toBe('aBcde');

  // The diff is one that git applies to the library's own files.
  const upstream = sandbox.project({ [`src/${textPath}`]: textModule({}, '\r\n') }, 'upstream');
  writeFiles(upstream, { 'fix.diff': (await sandbox.haftOk(project, ['patch', 'heaps', '--diff'])).stdout });
  git(upstream, 'apply', 'fix.diff');
  expect(read(upstream, 'src', textPath)).toBe(textModule({ b: 'B' }, '\r\n'));
});

test("an edit in haxelib's copy is offered by the import, and adopted", async ({ sandbox }) => {
  const project = await patchableProject(sandbox);
  const copy = libraryFiles({
    name: 'heaps',
    version: '1.0.0',
    files: { [`src/${textPath}`]: textModule({ c: 'C' }) },
  });
  writeFiles(project, {
    haxe_libraries: null,
    '.haxelib/heaps/.current': '1.0.0',
    ...under('.haxelib/heaps/1,0,0', copy),
  });
  expect((await sandbox.haftOk(project, ['import'])).stderr).toContain('`haft patch heaps`');
  await sandbox.haftOk(project, ['patch', 'heaps']);
  writeFiles(project, { '.haxelib': null });
  expect(await built(sandbox, project)).toBe('abCde');
});

test('a patch outlives a link, and an update that lix has made', async ({ sandbox }) => {
  const project = await patched(sandbox);
  const pin = pinOf(project);
  const copy = sandbox.project(
    libraryFiles({ name: 'heaps', version: '1.0.0', files: { [`src/${textPath}`]: textModule({ a: 'linked ' }) } }),
    'copy',
  );
  expect((await sandbox.haftOk(project, ['link', copy])).stderr).toContain('is then not built');
  expect(await built(sandbox, project)).toContain('linked bcde');
  await sandbox.haftOk(project, ['unlink', 'heaps']);
  expect(pinOf(project)).toBe(pin);

  writeFiles(project, { 'haxe_libraries/heaps.hxml': pinText('heaps', '2.0.0') });
  expect((await sandbox.haftOk(project, ['list'])).stderr).toContain(
    'made from heaps 1.0.0, and its pin no longer reads it',
  );
  await sandbox.haftOk(project, ['patch', 'heaps']);
  expect(await built(sandbox, project)).toBe('AbcdE');
});

test('a file that the project shadows is named when its original changes, and a wrong name changes nothing', async ({
  sandbox,
}) => {
  const project = await patchableProject(sandbox);
  writeFiles(project, { [`src/${textPath}`]: textModule({ a: 'A' }) });
  const before = readTree(project);
  const refusals = {
    'patch heaps Text.hx': 'Did you mean h2d/Text.hx?',
    'patch heaps ../haxelib.json': 'has no Haxe file',
    'patch heaps': 'has an edit to adopt',
    'patch heeps A.hx': 'Did you mean heaps?',
    'unpatch heaps': 'has no patch',
  };
  for (const [line, words] of Object.entries(refusals))
    expect(await sandbox.haft(project, line.split(' ')), line).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(words),
    });
  expect(readTree(project)).toEqual(before);
  expect((await sandbox.haftOk(project, ['update'])).stderr).toContain(
    'src/h2d/Text.hx shadows a file that heaps 2.0.0 changes',
  );
});

test('a revert merges a patch back, and restores one that was dropped', async ({ sandbox }) => {
  const project = await patched(sandbox, { '3.0.0': textModule({ a: 'A' }) });
  git(project, 'init');
  commit(project, 'Patch');
  for (const version of ['2.0.0', '3.0.0']) {
    await sandbox.haftOk(project, ['update', `heaps#${version}`]);
    await changeProject(sandbox.context(), { folder: project, request: { kind: 'revert', ref: 'HEAD' } }, testJob());
    expect(git(project, 'status', '--porcelain'), version).toBe('');
  }
});
