import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect } from 'vitest';
import { readingOf } from '../../electron/engine/graph/pins/reading';
import { workingGraph } from '../../electron/engine/graph/working';
import { PinFolder } from '../../electron/engine/project/pins';
import { layoutOf } from '../../electron/engine/storage/layout';
import { findProgram } from '../../electron/engine/system/find-program';
import { nodeHeight } from '../../renderer/features/graph/layout/columns';
import { arrange, layOut } from '../../renderer/features/graph/layout/layout';
import { librariesOf } from '../../shared/graph/model';
import { commit, type Files, git, read, writeFiles } from '../support/files';
import { corpusFolder } from '../support/places';
import { appFiles, haxerc, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { hasCorpus, isWindows, test } from '../support/test';

const pin = (name: string, version: string, options?: Parameters<typeof pinText>[2]): Files => ({
  [`haxe_libraries/${name}.hxml`]: pinText(name, version, options),
});
const atCommit = (name: string, sha: string, owner = 'example') =>
  pin(name, '1.0.0', { url: `gh://github.com/${owner}/${name}#${sha.repeat(40)}`, tail: `github/${sha.repeat(40)}` });
const diffOf = async (sandbox: Sandbox, cwd: string, ...refs: string[]) =>
  JSON.parse((await sandbox.haftOk(cwd, ['diff', ...refs, '--json'])).stdout);

function repository(sandbox: Sandbox, files: Files): string {
  const folder = sandbox.project(files);
  git(folder, 'init', '--quiet');
  commit(folder, 'Start');
  return folder;
}

test('the graph marks cycles, missing pins, unused pins and clashes, in every format', async ({ sandbox }) => {
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'build.hxml': 'common.hxml\n-lib ghost',
    'common.hxml': '--library A:2.0.0',
    'nested/.haxerc': haxerc('4.3.6'),
    'nested/build.hxml': '-lib elsewhere',
    ...pin('a', '1.0.0', { dependencies: ['b'] }),
    ...pin('b', '1.0.0', { dependencies: ['a'] }),
    ...pin('spare', '1.0.0'),
  });
  const graph = async (...args: string[]) => (await sandbox.haftOk(project, ['graph', ...args])).stdout;
  expect(await graph()).toBe(
    [
      'build.hxml',
      '├─ ghost [no pin]',
      '└─ common.hxml',
      '   └─ a 1.0.0 [clash, cycle, missing]',
      '      └─ b 1.0.0 [cycle, missing]',
      '         └─ a 1.0.0 [clash, cycle, missing] (*)',
      'spare 1.0.0 [missing, unused]\n',
    ].join('\n'),
  );
  expect(await graph('--dot')).toContain('"a" -> "b" [color=red];');
  expect((await graph('--mermaid')).match(/-->/g)).toHaveLength(5);
  expect(JSON.parse(await graph('common.hxml', '--json')).nodes.map(({ name }) => name)).toEqual([
    'common.hxml',
    'a',
    'b',
  ]);
});

test('a Lime project needs Lime without naming it', async ({ sandbox }) => {
  const project = sandbox.project({
    '.haxerc': haxerc('4.3.6'),
    'Project.xml': '<project><app main="Main"/></project>',
    ...pin('lime', '8.0.0'),
  });
  expect((await sandbox.haftOk(project, ['why', 'lime'])).stdout).toContain('Project.xml → lime');
});

test('the diff tells every kind of change apart, and ignores line ends and comments', async ({ sandbox }) => {
  const project = repository(sandbox, {
    ...appFiles('4.2.5'),
    ...pin('up', '1.15.0'),
    ...pin('down', '2.0.0'),
    ...pin('gone', '1.0.0'),
    ...pin('same', '1.0.0'),
    ...atCommit('moved', 'a'),
    ...atCommit('forked', 'a'),
  });
  expect(await sandbox.haft(project, ['diff', '--exit-code'])).toMatchObject({ code: 0, stdout: '' });
  writeFiles(project, {
    '.haxerc': haxerc('4.3.6'),
    ...pin('up', '1.16.1'),
    ...pin('down', '1.9.0'),
    ...pin('new', '0.1.0'),
    ...atCommit('moved', 'b'),
    ...atCommit('forked', 'a', 'me'),
    'haxe_libraries/gone.hxml': null,
    'haxe_libraries/same.hxml': `# A note\n${pinText('same', '1.0.0')}\n`.replaceAll('\n', '\r\n'),
  });
  const expected = {
    haxe: { from: '4.2.5', to: '4.3.6' },
    added: [{ name: 'new', version: '0.1.0' }],
    removed: [{ name: 'gone', version: '1.0.0' }],
    changed: [
      { name: 'down', from: '2.0.0', to: '1.9.0', kind: 'downgrade' },
      { name: 'forked', kind: 'source' },
      {
        name: 'moved',
        kind: 'commit',
        compareUrl: `https://github.com/example/moved/compare/${'a'.repeat(40)}...${'b'.repeat(40)}`,
      },
      { name: 'up', from: '1.15.0', to: '1.16.1', kind: 'upgrade' },
    ],
  };
  expect(await diffOf(sandbox, project)).toMatchObject(expected);
  expect(await sandbox.haft(project, ['diff', '--exit-code'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('1.15.0 → 1.16.1  (upgrade)'),
  });
  expect((await sandbox.haftOk(project, ['diff', '--markdown'])).stdout).toContain(
    '| up | upgrade | 1.15.0 → 1.16.1 |',
  );

  git(project, 'tag', 'before');
  commit(project, 'Change');
  for (const refs of [['before'], ['before', 'main'], ['before..main']])
    expect(await diffOf(sandbox, project, ...refs)).toMatchObject(expected);
});

test('the diff works in a subfolder, a worktree, with no commit, and on a detached HEAD', async ({ sandbox }) => {
  const top = sandbox.project(pin('outer', '1.0.0'));
  const project = writeFiles(join(top, 'sub é'), { ...appFiles('4.3.6'), ...pin('a', '1.0.0') });
  git(top, 'init', '--quiet');
  expect(await diffOf(sandbox, project)).toMatchObject({ haxe: { from: null, to: '4.3.6' }, added: [{ name: 'a' }] });
  commit(top, 'Start');
  git(top, 'worktree', 'add', '--detach', join(sandbox.home, 'tree'));
  const inWorktree = writeFiles(join(sandbox.home, 'tree', 'sub é'), pin('a', '1.1.0'));
  expect(await diffOf(sandbox, join(inWorktree, 'src'))).toMatchObject({
    haxe: null,
    added: [],
    removed: [],
    changed: [{ name: 'a', to: '1.1.0' }],
  });
});

test('the diff says why it cannot compare, while the graph still prints', async ({ sandbox }) => {
  const project = repository(sandbox, { ...appFiles('4.3.6', ['a']), ...pin('a', '1.0.0') });
  const failure = (text: string) => ({ code: 128, stdout: '', stderr: expect.stringContaining(text) });
  expect(await sandbox.haft(project, ['diff', 'mian'])).toMatchObject(
    failure('no branch, tag or commit named mian.\nhint: Did you mean main?'),
  );
  expect(await sandbox.haft(project, ['diff', '--', '--output=x'])).toMatchObject(
    failure('no branch, tag or commit named --output=x'),
  );
  const env = { PATH: '' };
  expect(await sandbox.haft(project, ['diff'], { env })).toMatchObject(failure('git is not installed'));
  expect((await sandbox.haftOk(project, ['graph'], { env })).stdout).toContain('a 1.0.0');
  rmSync(join(project, '.git'), { recursive: true });
  expect(await sandbox.haft(project, ['diff'])).toMatchObject(failure('is not in a git repository'));
});

test.skipIf(isWindows)('the number of git processes does not grow with the pins', async ({ sandbox }) => {
  const calls = join(sandbox.root, 'calls');
  const bin = writeFiles(join(sandbox.root, 'bin'), {
    git: `#!/bin/sh\necho "$1" >> '${calls}'\nexec '${findProgram(process, 'git')}' "$@"\n`,
  });
  chmodSync(join(bin, 'git'), 0o755);
  const project = repository(sandbox, appFiles('4.3.6'));
  const counts = [];
  for (const size of [2, 200]) {
    commit(
      project,
      'More',
      Object.assign({}, ...Array.from({ length: size }, (_, index) => pin(`lib${index}`, '1.0.0'))),
    );
    rmSync(calls, { force: true });
    await sandbox.haftOk(project, ['diff', 'HEAD~1', 'HEAD'], { env: { PATH: bin + delimiter + sandbox.env.PATH } });
    counts.push(read(calls).trim().split('\n'));
  }
  expect(counts[1]).toEqual(counts[0]);
  expect(new Set(counts[0])).toEqual(new Set(['rev-parse', 'ls-tree', 'cat-file']));
});

test.skipIf(!hasCorpus)('every real lix project is read and laid out, with no two nodes overlapping', ({ sandbox }) => {
  const names = readdirSync(join(corpusFolder, 'lix')).filter((name) =>
    existsSync(join(corpusFolder, 'lix', name, '.haxerc')),
  );
  expect(names.length).toBeGreaterThan(20);
  for (const name of names) {
    const folder = join(corpusFolder, 'lix', name);
    const graph = workingGraph(readingOf({ folder, layout: layoutOf(sandbox.host()), env: {} }, process.platform));
    const pins = new PinFolder(folder).all();
    expect(
      pins.filter(({ problem }) => problem),
      name,
    ).toEqual([]);
    expect(
      librariesOf(graph).filter(({ text }) => text !== undefined),
      name,
    ).toHaveLength(pins.length);
    const shellSteps = pins.flatMap((entry) =>
      entry.pin?.install.filter((step) => step.kind === 'shell' && step.command.includes('lix')),
    );
    expect(shellSteps, name).toEqual([]);
    const { boxes } = layOut(graph.nodes, arrange(graph), (node) => node.name.length * 7, 1000);
    const points = [...boxes.values()];
    const overlapping = points.filter((a) =>
      points.some((b) => a !== b && a.x <= b.x && b.x < a.x + a.width && Math.abs(a.y - b.y) < nodeHeight),
    );
    expect([points.length, overlapping], name).toEqual([graph.nodes.length, []]);
  }
});
