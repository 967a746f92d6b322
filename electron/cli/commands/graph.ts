import { relative, resolve } from 'node:path';
import { Option } from 'commander';
import { HaftError, toFailure } from '../../../shared/errors';
import { changeLines, dotText, mermaidText, treeText } from '../../../shared/graph/formats';
import { fileId } from '../../../shared/graph/model';
import { narrowTo } from '../../../shared/graph/walk';
import { didYouMean } from '../../../shared/nearest';
import type { PinChange, PinSummary } from '../../../shared/pins/changes';
import { nearestProject } from '../../engine/operations/context';
import { diffPins, readGraph } from '../../engine/operations/graph';
import { withForwardSlashes } from '../../engine/system/paths';
import type { Invocation } from '../invocation';
import { paintChange } from '../output/changes';
import { print, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, jsonOption } from './define';
import { explainLibrary, listLibraries } from './library-reports';

interface GraphFlags {
  json?: boolean;
  dot?: boolean;
  mermaid?: boolean;
}

interface DiffFlags {
  json?: boolean;
  markdown?: boolean;
  exitCode?: boolean;
}

function printGraph({ context, cwd, project }: Invocation, file: string | undefined, flags: GraphFlags): void {
  const scope = project();
  let graph = readGraph(context, scope.folder);
  if (file !== undefined) {
    const path = withForwardSlashes(relative(scope.folder, resolve(cwd, file)));
    const files = graph.nodes.filter(({ kind }) => kind === 'file').map(({ name }) => name);
    if (!files.includes(path))
      throw new HaftError(
        'no-build-file',
        `${file} is not one of the project's build files.`,
        didYouMean(path, files) ?? 'Run `haft graph` to see them.',
      );
    graph = narrowTo(graph, fileId(path));
  }
  if (flags.json) printJson(graph);
  else if (flags.dot || flags.mermaid) print((flags.dot ? dotText : mermaidText)(graph));
  else if (graph.nodes.length === 0) remark('This project has no build files and no libraries.');
  else print(treeText(graph));
  for (const { problem } of graph.nodes) if (problem) printFailure(problem, 'warning');
}

function jsonOf(changes: PinChange[]) {
  const details = (side?: PinSummary) => ({
    version: side?.version ?? null,
    source: side?.origin?.label ?? null,
    commit: side?.origin?.commit ?? null,
  });
  const lone = (kind: string) =>
    changes.filter((change) => change.kind === kind).map(({ name, from, to }) => ({ name, ...details(to ?? from) }));
  const changed = changes
    .filter(({ from, to }) => from && to)
    .map(({ name, kind, from, to, compareUrl = null }) => ({
      name,
      from: from?.version ?? null,
      to: to?.version ?? null,
      kind,
      before: details(from),
      after: details(to),
      compareUrl,
    }));
  return { added: lone('added'), removed: lone('removed'), changed };
}

async function printDiff(
  { context, cwd, job }: Invocation,
  first = 'HEAD',
  second: string | undefined,
  flags: DiffFlags,
): Promise<number> {
  // The diff is how a broken .haxerc gets understood, so it does not need a readable one.
  const folder = nearestProject(cwd) ?? cwd;
  const [, start, dots, end] = (second === undefined && /^(.*?[^.])(\.\.\.?)([^.].*)?$/.exec(first)) || [];
  const [from = first, to] = dots ? [dots === '...' ? first : start, end ?? 'HEAD'] : [first, second];
  const diff = await diffPins(context, { folder, from, to });
  const lines = changeLines(diff);
  if (flags.json)
    printJson({
      haxe: diff.haxe,
      ...jsonOf(diff.changes),
      ...(diff.settings.length > 0 && { settings: diff.settings }),
    });
  else if (flags.markdown)
    print(await (await import('../../engine/operations/inside')).diffAsMarkdown(context, { folder, diff }, job));
  else if (lines.length === 0) remark('No pin has changed.');
  else print(lines.map(paintChange).join('\n'));
  return flags.exitCode && lines.length > 0 ? 1 : 0;
}

async function diff(
  invocation: Invocation,
  from: string | undefined,
  to: string | undefined,
  flags: DiffFlags,
): Promise<number> {
  try {
    return await printDiff(invocation, from, to, flags);
  } catch (error) {
    // As in git, so that a failure is not taken for a difference.
    printFailure(toFailure(error));
    return 128;
  }
}

export const declare: CommandGroup = (program, host) => {
  program
    .command('list')
    .description("list the project's libraries")
    .addOption(jsonOption())
    .action(action(host, listLibraries));
  program
    .command('why <name>')
    .description('show what needs a library')
    .addOption(jsonOption())
    .action(action(host, explainLibrary));
  program
    .command('graph')
    .description('print the dependency graph, as a tree by default')
    .argument('[file]', 'only what this build file leads to')
    .addOption(jsonOption().conflicts(['dot', 'mermaid']))
    .addOption(new Option('--dot', 'for Graphviz').conflicts('mermaid'))
    .option('--mermaid', 'for Mermaid')
    .action(action(host, printGraph));
  program
    .command('diff')
    .description('show how the pins differ from git')
    .argument('[from]', 'a branch, tag or commit, or A...B for what B has changed since they parted; by default HEAD')
    .argument('[to]', 'another; by default the working tree')
    .addOption(jsonOption().conflicts('markdown'))
    .option('--markdown', 'a table and the changelogs, for a pull request')
    .option('--exit-code', 'exit with 1 if they differ')
    .action(action(host, diff));
};
