import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { tarballOf, under, zipOf } from '../mirror/archives';
import { nightlies } from '../mirror/haxe-hosts';
import { read, readTree, writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles, mainClass, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';

const version = '1.0.0';

test('use, download and build from an empty cache, on two compilers', async ({ sandbox }) => {
  await sandbox.mirror.publish({ name: 'greeter', version });
  const project = sandbox.project({
    ...appFiles('4.2.5', ['greeter']),
    'haxe_libraries/greeter.hxml': pinText('greeter', version),
  });
  for (const haxe of ['4.1.5', '4.3.6']) {
    await sandbox.haftOk(project, ['use', haxe]);
    await sandbox.haftOk(project, ['download']);
    const output = `Compiled by Haxe ${haxe}\nuses greeter 1.0.0\n`;
    expect((await sandbox.haftOk(project, ['build'])).stdout).toBe(output);
    expect((await sandbox.haftOk(project, ['haxe', 'build.hxml'])).stdout).toBe(output);
  }
  expect(readdirSync(join(sandbox.haxeRoot, 'downloads'))).toEqual([]);

  sandbox.mirror.requests.length = 0;
  for (const args of [['download'], ['use', '4.1.5'], ['build']]) await sandbox.haftOk(project, args);
  expect(sandbox.mirror.asked()).toEqual([]);
});

test('every form of @install line is downloaded into the folder that it names', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const { mirror } = sandbox;
  await mirror.publish({ name: 'Lib', version });
  await mirror.publish({ name: 'Lib', version }, { host: 'libs.example.com' });
  const files = libraryFiles({ name: 'Lib', version });
  const [hub, lab] = ['github.com/example/lib', 'gitlab.com/example/lib'].map((address) =>
    mirror.repository(address).commit(files),
  );
  const lines = [
    'lix --silent download "haxelib:/Lib#1.0.0" into %',
    "lix download 'haxelib:lib#1.0.0' into %",
    'lix --silent download haxelib:Lib#1.0.0 into %',
    'lix --silent download "haxelib:/Lib?url=https%3A%2F%2Flibs.example.com%2F#1.0.0" into %',
    'lix --silent download "haxelib://libs.example.com/Lib?url=https%3A%2F%2Flib.haxe.org%2F#1.0.0" into %',
    `lix --silent download "gh://github.com/example/lib#${hub}" into %`,
    `lix --silent download "github:example/lib#${hub.slice(0, 7)}" into %`,
    `lix --silent download https://github.com/example/lib/archive/${hub}.tar.gz into %`,
    `lix --silent download "https://gitlab.com/api/v4/projects/example%2Flib/repository/archive.zip?sha=${lab}&" into %`,
    `lix --submodules --silent download "git:https://github.com/example/lib.git#${hub}" into %`,
    `lix --silent download "${mirror.serve('example.com/lib.zip', await zipOf(under('top', files)))}" into %`,
    `lix download ${mirror.serve('example.com/lib.tgz', tarballOf(files))} as %`,
  ];
  const pinOf = (line: string, index: number) => {
    const into = `lib${index}/${version}/x`;
    const written = line.replace(/%$/, line.includes(' as ') ? into.replace('/', '#') : into);
    return [`haxe_libraries/lib${index}.hxml`, `# @install: ${written}\n-cp \${HAXESHIM_LIBCACHE}/${into}/src`];
  };
  const project = sandbox.project({ '.haxerc': haxerc('4.3.6'), ...Object.fromEntries(lines.map(pinOf)) });
  await sandbox.haftOk(project, ['download']);
  for (const index of lines.keys())
    expect(readTree(join(sandbox.cache, `lib${index}`, version, 'x')), lines[index]).toEqual(files);
});

test('one failure does not stop the rest, and leaves no folder', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  for (const name of ['good', 'bad']) await sandbox.mirror.publish({ name, version });
  sandbox.mirror.intercept('/bad-', () => ({ status: 500 }));
  const pins = {
    'haxe_libraries/good.hxml': pinText('good', version),
    'haxe_libraries/bad.hxml': pinText('bad', version),
    'haxe_libraries/torn.hxml': '-D a\n<<<<<<< HEAD',
  };
  const { code, stderr } = await sandbox.haft(sandbox.project({ ...appFiles('4.3.6'), ...pins }), ['download']);
  expect(code).toBe(1);
  expect(stderr).toMatch(
    /Could not download bad 1\.0\.0: https:\/\/lib\.haxe\.org\/files\/3\.0\/bad-1,0,0\.zip .*HTTP 500/,
  );
  expect(stderr).toContain('torn.hxml:2 has an unresolved merge conflict');
  expect(readdirSync(sandbox.cache).sort()).toEqual(['.haft', 'good']);
});

test.for(['js', 'neko', 'interp'])('the %s template builds at once', async (template, { sandbox }) => {
  sandbox.installHaxe('4.3.6');
  await sandbox.haftOk(sandbox.home, ['init', 'new é', '--template', template]);
  const project = join(sandbox.home, 'new é');
  expect(read(project, '.haxerc')).toBe(haxerc('4.3.6'));
  const built = await sandbox.haftOk(project, ['build']);
  const command = { js: [process.execPath, 'bin/main.js'], neko: ['neko', 'bin/main.n'] }[template];
  const { stdout } = command ? await sandbox.haftOk(project, ['exec', '--', ...command]) : built;
  expect(stdout).toContain('Hello from Haxe 4.3.6');
});

test('bad input gets a cause, a next step and a failing exit code, and changes nothing', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const cases: [files: Record<string, string | null>, args: string[], text: RegExp][] = [
    [{ '.haxerc': '{\n"version": }' }, ['download'], /\.haxerc:2 is not valid JSON/],
    [{ '.haxerc': '{"version": 4}' }, ['build'], /\.haxerc has the version 4/],
    [{ '.haxerc': '{"version": "4.3.6", "resolveLibs": "x"}' }, ['build'], /unknown "resolveLibs"/],
    [{ '.haxerc': null }, ['download'], /has no \.haxerc/],
    [{}, ['use', '4.3.9'], /4\.3\.9 is not a published release\.\nhint: The newest 4\.3 release is 4\.3\.6/],
    [{ '.haxerc': haxerc('4.3.9') }, ['download'], /4\.3\.9 is not a published release/],
    [{}, ['use', './nowhere'], /holds no Haxe compiler/],
    [{}, ['install'], /run `haft download`/],
    [{}, ['build.hxml'], /Run `haft build build\.hxml`/],
    [{}, ['build', '-D', 'x'], /--extra/],
    [{}, ['init'], /\.haxerc already exists/],
    [
      { 'build.hxml': '-lib ghost' },
      ['build'],
      /-lib ghost is missing .*ghost\.hxml\nhint: Pin it with `haft add ghost`/,
    ],
    [{}, ['open', 'nowhere'], /nowhere is not a folder/],
  ];
  for (const [index, [files, args, text]] of cases.entries()) {
    const project = sandbox.project({ ...appFiles('4.3.6'), ...files }, `case ${index}`);
    const before = readTree(project);
    const { code, stderr } = await sandbox.haft(project, args);
    expect({ code, stderr }).toMatchObject({ code: 1, stderr: expect.stringMatching(text) });
    expect(stderr).toContain('hint: ');
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(readTree(project)).toEqual(before);
  }
  expect(readdirSync(join(sandbox.haxeRoot, 'versions'))).toEqual(['4.3.6']);
});

test("a build ends with the program's own exit code", async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  expect(
    (await sandbox.haft(sandbox.project({ ...appFiles('4.3.6'), 'src/Main.hx': mainClass('Sys.exit(3);') }), ['build']))
      .code,
  ).toBe(3);
});

test('a nightly that has left the server is explained, and works while it is cached', async ({ sandbox }) => {
  const project = sandbox.project(appFiles('abc1234'));
  const gone = await sandbox.haft(project, ['download']);
  expect(gone).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('The nightly abc1234 is not on build.haxe.org'),
  });
  expect(gone.stderr).toContain(`such as ${nightlies[0].hash}`);

  await sandbox.haftOk(project, ['use', 'nightly']);
  expect(JSON.parse(read(sandbox.haxeRoot, 'versions', nightlies[0].hash, 'version.json'))).toEqual({
    published: '2025-07-04 10:11:12',
  });
  await sandbox.mirror.stop();
  await sandbox.haftOk(sandbox.home, ['cache', 'prune', '--yes']);
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('Compiled by Haxe');
});

test('an alias is settled online, and offline means the best installed version', async ({ sandbox }) => {
  sandbox.installHaxe('4.2.5', '4.3.6');
  const project = sandbox.project(appFiles('stable'));
  await sandbox.haftOk(project, ['download']);
  expect(read(project, '.haxerc')).toBe(haxerc('4.3.6'));
  writeFiles(project, { '.haxerc': haxerc('stable') });
  await sandbox.mirror.stop();
  expect((await sandbox.haftOk(project, ['build'])).stdout).toContain('Haxe 4.3.6');
  expect(read(project, '.haxerc')).toBe(haxerc('stable'));
});

test.skipIf(isWindows)('Ctrl+C during a download leaves nothing behind', async ({ sandbox }) => {
  sandbox.mirror.intercept('release-assets', (usual) => ({ ...usual, breakAt: { bytes: 5000, by: 'stalling' } }));
  const running = sandbox.startHaft(sandbox.project(appFiles('4.3.6')), ['download']);
  await expect.poll(() => sandbox.mirror.asked('release-assets')).toHaveLength(2);
  running.child.kill('SIGINT');
  expect((await running.finished).code).toBe(130);
  expect(readdirSync(join(sandbox.haxeRoot, 'downloads'))).toEqual([]);
  expect(existsSync(join(sandbox.haxeRoot, 'versions', '4.3.6'))).toBe(false);
});
