import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { read, writeFiles } from '../../../e2e/support/files';
import { checkout } from '../../../e2e/support/places';
import { isWindows, test } from '../../../e2e/support/test';
import { choicesOf } from '../build/choice/choices';
import { logOfBuild, recentBuilds } from '../build/results/history';
import { draftsOf, keepDraft } from '../code/drafts';
import { digestOf } from '../system/digest';
import { hashOf } from '../system/fnv';
import { listedProjects } from '../workspace/project-list';
import { openedProjects } from './known-projects';
import { layoutOf } from './layout';
import { migrateStorage } from './migrate';
import { recordsOf } from './records';

/** Each file in e2e/stored holds the home folder that one released commit wrote, with its paths taken out. */
function restoreHome(home: string, commit: string): void {
  const withPaths = (text: string) =>
    text.replace(/\{(home|digest|hash) ?([\w/.]*)\}/g, (_, kind, path) =>
      kind === 'home' ? home : (kind === 'hash' ? hashOf : digestOf)(join(home, path)),
    );
  writeFiles(home, JSON.parse(withPaths(read(checkout, 'e2e', 'stored', `${commit}.json`))));
}

test.skipIf(isWindows).for(['19e4b67', '2c1113e'])(
  'all that commit %s stored opens whole',
  async (commit, { sandbox }) => {
    sandbox.installHaxe('4.3.6');
    restoreHome(sandbox.home, commit);
    const [game, scripted] = ['game', 'scripted'].map((name) => join(sandbox.home, name)) as [string, string];

    // The quick path of `download` is the first to run, and must see the script that never finished.
    writeFiles(sandbox.home, { 'may-pass': '' });
    await sandbox.haftOk(scripted, ['download']);
    expect(existsSync(join(sandbox.cache, 'gen/1.0.0/haxelib/made'))).toBe(true);

    const { layout, settings, tokens } = sandbox.context();
    const project = { layout, folder: game };
    expect(settings.read()).toMatchObject({ theme: 'dark', lastProject: game });
    expect(tokens.list()).toEqual([{ host: 'git.example.com', keptIn: 'file' }]);
    expect([openedProjects(layout), listedProjects(layout).sort()]).toEqual([[game], [game, scripted]]);
    const plugins = [{ module: 'Stamp.n', className: 'Stamp' }];
    expect(choicesOf(project)).toMatchObject({ mode: 'project', file: 'other.hxml', own: { debug: true }, plugins });
    const [build] = recentBuilds(project);
    expect(build).toMatchObject({ file: 'other.hxml', state: 'succeeded' });
    expect(logOfBuild(project, build?.id ?? 0)).toContainEqual({ kind: 'out', text: 'hello' });
    expect(draftsOf(project)).toEqual([{ file: join(game, 'Main.hx'), text: 'unsaved', version: 'v' }]);
    keepDraft(project, join(game, 'Main.hx'), undefined);
    expect(draftsOf(project)).toEqual([]);
    expect((await sandbox.haftOk(game, ['cache', 'verify'])).stderr).toContain('Checked 3 libraries: 0 damaged');

    for (const command of ['undo', 'undo']) await sandbox.haftOk(game, [command]);
    await sandbox.haftOk(game, ['unlink', 'alpha']);
    expect(read(game, 'haxe_libraries/alpha.hxml')).toContain('haxelib:/alpha#1.0.0');
    if (commit === '19e4b67') return;
    writeFiles(game, { 'hmm.json': read(game, 'hmm.json').replace(/"1\.0\.0"}]/, '"2.0.0"}]') });
    expect((await sandbox.haft(game, ['doctor'])).stdout).toContain('beta is now 2.0.0');
  },
);

test('a forgotten project stays off the list, and a record from a newer Haft is not misread', ({ sandbox }) => {
  const folder = sandbox.project({ '.haxerc': '{}' });
  const layout = layoutOf(sandbox.host());
  writeFiles(recordsOf({ layout, folder }), {
    path: folder,
    forgotten: '',
    'choices.json': '{"format":9,"debug":true}',
  });
  migrateStorage(layout);
  expect([listedProjects(layout), choicesOf({ layout, folder }).own.debug]).toEqual([[], undefined]);
});
