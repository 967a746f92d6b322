import { relative, resolve } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { changeLines, changesMarkdown, dotText, mermaidText, treeText } from '../../../shared/graph/formats';
import { fileId } from '../../../shared/graph/model';
import { narrowTo } from '../../../shared/graph/walk';
import { didYouMean } from '../../../shared/nearest';
import type { PinChange, PinSummary } from '../../../shared/pins/changes';
import { compareSnapshots } from '../../engine/graph/diff';
import { readingOf } from '../../engine/graph/pins/reading';
import { Repository } from '../../engine/graph/repository';
import { workingGraph } from '../../engine/graph/working';
import { nearestProject } from '../../engine/project/scope';
import { withForwardSlashes } from '../../engine/system/paths';
import type { Invocation } from '../invocation';
import { paintChange } from '../output/changes';
import { print, printFailure, printJson, remark } from '../output/terminal';

export interface GraphFlags {
  json?: boolean;
  dot?: boolean;
  mermaid?: boolean;
}

export interface DiffFlags {
  json?: boolean;
  markdown?: boolean;
  exitCode?: boolean;
}

export function printGraph({ cwd, project }: Invocation, file: string | undefined, flags: GraphFlags): void {
  const scope = project();
  let graph = workingGraph(readingOf(scope, process.platform));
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

export async function printDiff(
  { context, cwd }: Invocation,
  first = 'HEAD',
  second: string | undefined,
  flags: DiffFlags,
): Promise<number> {
  // The diff is how a broken .haxerc gets understood, so it does not need a readable one.
  const folder = nearestProject(cwd) ?? cwd;
  const [from = first, to = second] =
    second === undefined && /^[^.].*[^.]\.\.[^.]/.test(first) ? first.split('..') : [];
  const repository = await Repository.open(context.host, folder);
  const diff = compareSnapshots(...(await repository.sides(from, to)));
  const lines = changeLines(diff);
  if (flags.json)
    printJson({
      haxe: diff.haxe,
      ...jsonOf(diff.changes),
      ...(diff.settings.length > 0 && { settings: diff.settings }),
    });
  else if (flags.markdown) print(changesMarkdown(diff));
  else if (lines.length === 0) remark('No pin has changed.');
  else print(lines.map(paintChange).join('\n'));
  return flags.exitCode && lines.length > 0 ? 1 : 0;
}
