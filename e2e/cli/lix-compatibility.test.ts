import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { tarballOf, under, zipOf } from '../mirror/archives';
import { lixEnvironment, lixScript } from '../setup/lix';
import { read, readTree, writeFiles } from '../support/files';
import { appFiles, haxerc, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

async function runLix(sandbox: Sandbox, cwd: string, args: string[], script: Parameters<typeof lixScript>[0] = 'lix') {
  const result = await sandbox.run(process.execPath, [lixScript(script), ...args], {
    cwd,
    env: lixEnvironment(sandbox),
  });
  expect(result.code, `${args.join(' ')}: ${result.stdout}${result.stderr}`).toBe(0);
  return result;
}

/** Publishes a library for each kind of source, and gives the arguments that install them. */
async function publishEveryKind({ mirror }: Sandbox): Promise<string[][]> {
  const version = '1.0.0';
  for (const name of ['leaf', 'Zed', 'shipped', 'ofalias', 'offlat']) await mirror.publish({ name, version });
  await mirror.publish({ name: 'leaf', version: '2.0.0-rc.1' });
  await mirror.publish({ name: 'shipped', version: '2.0.0' });
  const extras = { 'extraParams.hxml': '-D extra\r\n# note\r\n', 'run.n': '', 'ndll/Linux64/x.ndll': '' };
  await mirror.publish({ name: 'my.rich', version: '1.2.0+b1', files: extras });
  await mirror.publish({
    name: 'parent',
    version,
    dependencies: { leaf: '', zed: version },
    manifest: { main: 'Parent', classPath: 'src/' },
  });
  await mirror.publish({ name: 'aliased', version, dependencies: { ofalias: '*' } });
  await mirror.publish({ name: 'flatone', version, dependencies: { offlat: '' } });
  await mirror.publish({ name: 'rooted', version, manifest: { classPath: undefined } });
  for (const name of ['byflag', 'byhost']) await mirror.publish({ name, version }, { host: 'libs.example.com' });

  const lixProject = {
    '.haxerc': haxerc('4.3.6'),
    'haxe_libraries/shipped.hxml': `${pinText('shipped', version)}\n-D kept-verbatim\n`,
  };
  mirror
    .repository('github.com/example/hub')
    .commit(libraryFiles({ name: 'hub', version, dependencies: { shipped: '' }, files: lixProject }));
  mirror.repository('github.com/example/bare').commit({ 'src/Bare.hx': 'class Bare {}', 'README.md': '' });
  const lab = mirror.repository('gitlab.com/example/lab');
  lab.commit(libraryFiles({ name: 'lab', version }));
  lab.git('tag', 'v1');
  mirror.repository('git.example.com/plain').commit(libraryFiles({ name: 'plain', version }));
  const zip = mirror.serve(
    'example.com/zipped.zip',
    await zipOf(under('top', libraryFiles({ name: 'zipped', version }))),
  );
  const tar = mirror.serve(
    'example.com/tarred.tar.gz',
    tarballOf(under('top', libraryFiles({ name: 'tarred', version }))),
  );
  return [
    ['haxelib:my.rich#1.2.0+b1'],
    ['haxelib:parent'],
    ['haxelib:rooted'],
    ['haxelib:aliased', 'as', 'other#9.9.9'],
    ['haxelib:flatone', '--flat'],
    ['haxelib:byflag', '--haxelib-url', 'https://libs.example.com/'],
    ['haxelib://libs.example.com/byhost'],
    ['gh:example/hub#main'],
    ['https://github.com/example/bare'],
    ['gitlab:example/lab#v1'],
    ['git:https://git.example.com/plain.git#main'],
    [zip],
    [tar],
  ];
}

const librariesIn = (sandbox: Sandbox) =>
  Object.entries(readTree(sandbox.cache)).filter(([path]) => !path.startsWith('.'));

test('Haft writes the same pins and cache as lix, and each restores and builds what the other pinned', {
  timeout: 300_000,
}, async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const installs = await publishEveryKind(sandbox);
  const files = appFiles('4.3.6', ['parent', 'hub', 'lab', 'plain', 'zipped', 'tarred', 'byflag', 'byhost']);
  const [byLix, byHaft] = [sandbox.project(files, 'by-lix'), sandbox.project(files, 'by-haft')];
  const emptyCache = () => rmSync(sandbox.cache, { recursive: true });

  for (const args of installs) await runLix(sandbox, byLix, ['install', ...args]);
  const lixCache = librariesIn(sandbox);
  emptyCache();
  for (const args of installs) await sandbox.haftOk(byHaft, ['install', ...args]);
  expect(readTree(join(byHaft, 'haxe_libraries'))).toEqual(readTree(join(byLix, 'haxe_libraries')));
  expect(Object.keys(readTree(join(byHaft, 'haxe_libraries')))).toHaveLength(17);
  expect(librariesIn(sandbox)).toEqual(lixCache);

  // One cache: lix builds on what Haft fetched, without fetching a library.
  sandbox.mirror.requests.length = 0;
  await runLix(sandbox, byLix, ['download']);
  expect(sandbox.mirror.asked().filter((address) => !address.startsWith('haxe.org/'))).toEqual([]);

  emptyCache();
  await runLix(sandbox, byHaft, ['download']);
  const lixOutput = (await runLix(sandbox, byHaft, ['build.hxml'], 'haxeshim')).stdout;
  expect(lixOutput).toContain('uses plain 1.0.0');
  expect((await sandbox.haftOk(byLix, ['download'])).stderr).toContain('Nothing is missing');
  emptyCache();
  await sandbox.haftOk(byLix, ['download']);
  expect(librariesIn(sandbox)).toEqual(lixCache);
  expect((await sandbox.haftOk(byLix, ['build'])).stdout).toBe(lixOutput);
});

test('a link is what `lix dev` writes, except that its class path holds from any folder', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const rich = {
    name: 'rich',
    version: '0.1.0',
    dependencies: { zed: '', abc: '' },
    files: { 'extraParams.hxml': '-D x' },
  };
  const absolute = writeFiles(join(sandbox.root, 'rich'), libraryFiles(rich));
  writeFiles(join(sandbox.home, 'plain'), { 'haxelib.json': '{"name": "plain"}' });
  const [byLix, byHaft] = ['by-lix', 'by-haft'].map((name) => sandbox.project(appFiles('4.3.6'), name));
  for (const [name, path] of [
    ['rich', absolute],
    ['near', '../../rich'],
    ['plain', '../plain'],
  ]) {
    await runLix(sandbox, byLix, ['dev', name, path]);
    await sandbox.haftOk(byHaft, ['link', name, path, '--flat']);
    expect(read(byHaft, 'haxe_libraries', `${name}.hxml`)).toBe(
      read(byLix, 'haxe_libraries', `${name}.hxml`).replace('-cp ../', '-cp ${SCOPE_DIR}/../'),
    );
  }
});
