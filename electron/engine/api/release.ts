import { dirname, join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { HandlersOf } from '../../../shared/contract/call';
import type { Exported, releaseCalls } from '../../../shared/contract/release';
import { HaftError } from '../../../shared/errors';
import type { LogLine } from '../../../shared/log';
import type { ChosenBuild } from '../build/order';
import { partOf, select, severalMatches, withChosenTargets } from '../operations/builds';
import {
  checkRelease,
  exportProject,
  mayHaveTests,
  playExport,
  suiteNamed,
  testChoicesOf,
  testProject,
} from '../operations/release';
import type { Session } from '../operations/session';
import type { LoggedCell } from '../release/test';
import { removeTree } from '../system/files';
import { hashOf } from '../system/fnv';
import { ownedName } from '../system/owner';
import { withHome } from '../system/paths';
import { shellWord } from '../system/shell-word';
import { fromRoot } from '../system/shown-path';

const mostLiveLines = 5000;

export function releaseHandlers(session: Session): HandlersOf<typeof releaseCalls> {
  const { context } = session;
  /** Each project's latest tests and zip, for a page that has been reloaded. */
  const runs = new Map<string, { cells: readonly LoggedCell[]; live: LogLine[][] }>();
  const zips = new Map<string, { request: ChosenBuild; exported: Exported }>();
  const played = join(context.layout.trials, ownedName());
  session.onClose(() => removeTree(played));
  context.events.on('project.closed', ({ path }) => {
    runs.delete(path);
    zips.delete(path);
  });
  const cellsOf = (project: string) => (runs.get(project)?.cells ?? []).map(({ log: _, ...cell }) => cell);
  const exportRequest = (project: string, viewing?: string) => {
    // Without the user's own flags, which are for trying things out and no part of what players get.
    const [selected] = select(context, project, { start: viewing ? dirname(resolve(project, viewing)) : project });
    if (selected.mustAsk) throw severalMatches(selected);
    return withChosenTargets(context, session.scope(project), selected, true);
  };

  return {
    'tests.exist': ({ project }) => runs.has(project) || mayHaveTests(project),
    'tests.choices': ({ project }) => testChoicesOf(context, project),
    'tests.run': async ({ project, suite, versions, targets }) => {
      const { suites, others } = testChoicesOf(context, project);
      if (suite && ![...suites, ...others].includes(suite))
        throw new HaftError('no-tests', `${project} has no suite named ${suite}.`, 'Choose another.');
      const live: LogLine[][] = [];
      await session.run({ kind: 'test', project }, testProject, {
        ...{ scope: session.scope(project), builder: session.builderOf(project), versions, targets },
        suites: suite ? [suiteNamed(context, project, suite)] : undefined,
        onChange(cells) {
          runs.set(project, { cells, live });
          context.events.emit('tests.changed', { project, cells: cellsOf(project) });
        },
        logOf: (index) => (kind, text) => {
          const lines = [text].flat().map((line) => ({ kind, text: line.slice(0, 1000) }));
          live[index] = [...(live[index] ?? []), ...lines].slice(-mostLiveLines);
        },
      });
    },
    'tests.cells': ({ project }) => cellsOf(project),
    'tests.log': ({ project, index }) => {
      const { cells = [], live = [] } = runs.get(project) ?? {};
      return (cells[index]?.log.length ? cells[index].log : live[index]) ?? [];
    },
    'export.make': async ({ project, viewing, out }) => {
      const scope = session.scope(project);
      const request = exportRequest(project, viewing);
      const builder = session.builderOf(project, partOf(project, request));
      const order = { scope, request, builder, out: out && resolve(project, withHome(context.host, out)) };
      const exported = await session.run({ kind: 'export', project }, exportProject, order);
      zips.set(project, { request, exported });
      session.logs.of(project)('success', `Exported ${fromRoot(project, exported.file)}`);
      return exported;
    },
    'export.last': ({ project, viewing }) => {
      const last = zips.get(project);
      return last && isDeepStrictEqual(last.request, exportRequest(project, viewing)) ? last.exported : undefined;
    },
    'export.play': ({ project }) => {
      const { file, isForWeb } = zips.get(project)?.exported ?? {};
      if (!file || !isForWeb)
        throw new HaftError('nothing-to-run', `${project} has no zip with a page.`, 'Export a browser target first.');
      const folder = join(played, `.${hashOf(project)}`);
      return playExport(context, { builder: session.builderOf(project), file, folder }, session.quietJob);
    },
    'publish.check': async ({ project }) => {
      const release = await session.run({ kind: 'publish', project }, checkRelease, { scope: session.scope(project) });
      const quoted = (file: string) => (context.host.platform === 'win32' ? `"${file}"` : shellWord('linux', file));
      return { ...release, command: release.file && `haxelib submit ${quoted(release.file)}` };
    },
  };
}
