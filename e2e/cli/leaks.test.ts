import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { expect } from 'vitest';
import { maskSecrets } from '../../shared/secrets';
import { zipOf } from '../mirror/archives';
import { commit, git, read, readTree, writeFiles } from '../support/files';
import { emptyProject, pinsOf, version } from '../support/libraries';
import { appFiles, libraryFiles, pinText } from '../support/samples';
import { isWindows, test } from '../support/test';
import { runBuildTask } from '../support/vscode';

const secret = 'madeUpMadeUpMadeUp00';

test.for([
  `job_token=${secret}`,
  `apiKey=${secret}`,
  `key=${secret}`,
  `X-Amz-Credential=${secret}&X-Amz-Signature=${secret}1`,
])('%s opens the download, and reaches no pin, lock, log or export', async (query, { sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const body = await zipOf(libraryFiles({ name: 'a', version }));
  sandbox.mirror.intercept(
    'a.zip',
    (_, request) => (request.query.toString() === `v=1&${query}` ? { body } : { status: 401 }),
    99,
  );
  writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify({ sendTokensToMirror: true }) });
  const project = emptyProject(sandbox);
  const commands = [
    ['add', `https://alice@files.example/a.zip?v=1&${query}`],
    ['lock'],
    ['graph', '--json'],
    ['list', '--json'],
  ];
  const said = [];
  for (const words of commands) said.push(await sandbox.haftOk(project, words));
  expect(pinsOf(project)['a.hxml']).toContain('files.example/a.zip?v=1"');
  expect(JSON.stringify([said, readTree(project), Object.keys(readTree(sandbox.cache))])).not.toContain(secret);
});

test('a secret that lix wrote into a pin still works, and goes no further', async ({ sandbox }) => {
  sandbox.installHaxe('4.3.6');
  const url = `${sandbox.mirror.serve('files.example/a.zip', await zipOf(libraryFiles({ name: 'a', version })))}?api_key=${secret}`;
  const pin = pinText('a', version, { url, tail: `https___files.example_a.zip_api_key_${secret}` });
  const project = sandbox.project({ ...appFiles('4.3.6', ['a']), 'haxe_libraries/a.hxml': pin });
  const said = [];
  for (const words of [['download'], ['lock'], ['graph', '--json'], ['list', '--json'], ['build']])
    said.push(await sandbox.haftOk(project, words));
  expect(JSON.stringify([said, read(project, 'haft.lock')])).not.toContain(secret);
});

test('secrets are masked in every form that a pin holds them, and other parameters are not', () => {
  for (const text of [
    `git:ssh://me:${secret}@host/a.git`,
    `https://me:a@${secret}@host/a.zip`,
    `haxelib:/a?url=https%3A%2F%2Fme%3A${secret}%40host%2F#1.0.0`,
    `"https://host/a.zip?client_secret=${secret}" into a/1.0.0/https___host_a.zip_client_secret_${secret}`,
  ])
    expect(maskSecrets(text)).not.toContain(secret);
  const plain = 'git@host:a.git https://host/get?key=libs/a-1.0.0.zip&sha=0123456789abcdef0123&author=me';
  expect(maskSecrets(plain)).toBe(plain);
});

test.skipIf(isWindows).for([true, false])(
  'no path of the home reaches git, where its settings.json is tracked: %s',
  async (isTracked, { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    const project = sandbox.project({ ...appFiles('4.3.6', ['near', 'far']), '.gitignore': '!.vscode/settings.json' });
    const earlier = { 'haxe.executable': join(sandbox.haftHome, 'shims/old/haxe'), mine: 1 };
    git(project, 'init');
    commit(project, 'Start', isTracked ? { '.vscode/settings.json': JSON.stringify(earlier) } : {});
    const near = writeFiles(join(project, 'libs/near'), libraryFiles({ name: 'near', version }));
    const far = sandbox.project(libraryFiles({ name: 'far', version }), 'far');
    for (const words of [['link', near], ['link', far], ['lock'], ['tags'], ['edit', '--set-up-vscode'], ['build']])
      await sandbox.haftOk(project, words);
    git(project, 'add', '-A');
    for (const file of git(project, 'ls-files').split('\n')) expect(read(project, file)).not.toContain(sandbox.home);

    const settings = isTracked
      ? parse(read(project, '.vscode/haft.code-workspace')).settings
      : parse(read(project, '.vscode/settings.json'));
    expect((await runBuildTask(sandbox, project, settings, ['--version'])).stdout).toBe('4.3.6\n');
    expect((await sandbox.haftOk(project, ['edit', '--set-up-vscode'])).stderr).toContain('set up already');

    git(project, 'add', '--force', 'tags');
    await sandbox.haftOk(project, ['tags']);
    expect(read(project, 'tags')).toMatch(/^Near\tlibs\/near/m);
    expect(read(project, 'tags')).not.toContain(sandbox.home);
  },
);
